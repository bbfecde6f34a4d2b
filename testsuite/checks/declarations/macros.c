// Declarations of macros. Their arguments are counted as the user writes them.
struct base {
    void *lock;
    int gate, value;
};
extern struct {
    void (*lock)(int, void *), (*unlock)(int, void *);
} hooks;
void *take(unsigned long, int), *lookup(int), *wipe(void *);
int fetch(int, void **), work(void);
void give(const char *, int, void *), trace(const void *), report(int, const char *, ...);

static void control(int *gate, int how) {
    *gate = how;
}

#define NEW(type) ((type *)take(sizeof(type), __LINE__))
#define ZEROED(size) ({ trace(0); void *fresh = take(size, 0); wipe(fresh); fresh; })
#define FETCH(p) fetch(0, (void **)&(p))
#define GIVE(size, ...) give("a, (b", size, __VA_ARGS__)
#define DROP(p, size) GIVE(size, (p))
#define LOGGED_DROP(why, p) \
    do {                    \
        trace(p);           \
        give(#why, 0, p);   \
    } while (0)
#define LOCK(l)               \
    do {                      \
        if (l)                \
            hooks.lock(0, l); \
    } while (0)
#define UNLOCK(l)               \
    do {                        \
        if (l)                  \
            hooks.unlock(0, l); \
    } while (0)
#define LOCK_BASE(b) LOCK((b)->lock)
#define ENTER(b) control(&(b)->gate, 1)
#define LEAVE(b) control(&(b)->gate, 0)
#define FAIL(...) report(1, __VA_ARGS__)

int loses(void) {
    struct base *b = NEW(struct base);
    if (!b)
        return -1;
    return b->value = 1; // { dg-warning "memory-leak" }
}

void frees(void) {
    struct base *b = NEW(struct base);
    DROP(b, sizeof *b);
    b = ZEROED(sizeof *b);
    b->value = 1;
    LOGGED_DROP(done, b);
}

void frees_twice(struct base *b) {
    DROP(b, 1);
    DROP(b, 1); // { dg-warning "double-free" }
}

void calls_within_argument(void) {
    DROP(lookup(1), work());
    DROP(NEW(int), 4);
}

int uses_freed(struct base *b) {
    LOGGED_DROP(early, b);
    return b->value; // { dg-warning "use-after-free" }
}

void calls_function_itself(struct base *b) {
    give("", 0, b);
    give("", 0, b);
    take(1, 2);
}

int loses_output(void) {
    struct base *b;
    if (FETCH(b))
        return -1;
    return b->value; // { dg-warning "memory-leak" }
}

int keeps_lock(struct base *b) {
    LOCK_BASE(b);
    if (work())
        return -1; // { dg-warning "lock-held" }
    UNLOCK(b->lock);
    return 0;
}

int releases_lock(struct base *b) {
    LOCK_BASE(b);
    int result = work();
    UNLOCK(b->lock);
    return result;
}

void enters_twice(struct base *b) {
    ENTER(b);
    ENTER(b); // { dg-warning "lock-double" }
    LEAVE(b);
}

void enters_in_turn(struct base *b) {
    control(&b->gate, 2);
    ENTER(b);
    LEAVE(b);
    ENTER(b);
    LEAVE(b);
}

int only_reports(struct base *b) {
    if (!b)
        report(0, "none");
    return b->value; // { dg-warning "null-deref" }
}

int fails(struct base *b) {
    if (!b)
        FAIL("none, %d", 1);
    return b->value;
}

extern struct {
    void (*put)(int, void *);
} heap;
void forget(void *);
#define release heap.put
#define discard forget
#define DISCARD_BOTH(a, b) (discard(a), release(0, b))

void frees_by_other_names(void *p, void *q) {
    release(0, p);
    discard(q);
    discard(p);    // { dg-warning "double-free" }
    release(0, q); // { dg-warning "double-free" }
}

void frees_both(void) {
    DISCARD_BOTH(NEW(int), NEW(int));
}
