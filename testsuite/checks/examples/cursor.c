// { dg-rules "examples/cursor" }
struct cursor;
struct cursor *cursor_open(const char *);
void cursor_seek(struct cursor *, int), cursor_close(struct cursor *);
int cursor_read(struct cursor *);

int reads_too_early(void) {
    struct cursor *c = cursor_open("t");
    int row = cursor_read(c); // { dg-warning "'c' is read before cursor_seek" }
    cursor_close(c);
    return row;
}

int reads_too_late(void) {
    struct cursor *c = cursor_open("t"), *copy = c;
    cursor_seek(c, 1);
    cursor_close(c);
    return cursor_read(copy); // { dg-warning "used after cursor_close" }
}

int leaves_it_open(int key) {
    struct cursor *c = cursor_open("t");
    cursor_seek(c, key);
    return cursor_read(c); // { dg-warning "'c' is never closed" }
}

static struct cursor *open_at(int key) {
    struct cursor *c = cursor_open("t");
    if (c)
        cursor_seek(c, key);
    return c;
}

int opened_by_a_helper(int key) {
    struct cursor *c = open_at(key);
    if (!c)
        return -1;
    int row = cursor_read(c);
    cursor_close(c);
    return row;
}
