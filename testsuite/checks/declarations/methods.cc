// Declarations of C++ methods, and of functions that take references.
struct Pool {
    int *get() noexcept;
    void put(int *) noexcept;
    void recycle(int, int *) noexcept;
};
#define RECYCLE(p) pool.recycle(0, p)

namespace text {
struct Text {
    char *bytes;
};
void init(Text &) noexcept, drop(Text &) noexcept;
bool add(Text &) noexcept;
} // namespace text

void frees_twice(Pool &pool) {
    int *p = pool.get();
    pool.put(p);
    RECYCLE(p); // { dg-warning "double-free" }
}

void frees_each(Pool &pool) {
    int *p = pool.get(), *q = pool.get();
    RECYCLE(p);
    pool.put(q);
}

int loses_text() {
    text::Text t;
    text::init(t);
    if (!text::add(t))
        return -1; // { dg-warning "memory-leak" }
    text::drop(t);
    return 0;
}

void drops_text() {
    text::Text t;
    text::init(t);
    text::add(t);
    text::drop(t);
}
