// Results that may be null and are used without a test.
// { dg-rules "null.ast" }
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct table {
    int *cells;
    size_t count;
};
void *kmalloc(size_t, unsigned);

static void *must_allocate(size_t n) {
    void *block = malloc(n);
    if (!block)
        exit(1);
    return block;
}

static void *may_allocate(size_t n) {
    return calloc(1, n);
}

static void clear(struct table *t) {
    t->count = 0;
}

char *copy_is_edited(const char *name) {
    char *copy = strdup(name);
    copy[0] = '_'; // { dg-warning "null-unchecked" }
    return copy;
}

void member_is_indexed(struct table *t) {
    t->cells = calloc(4, sizeof(int));
    t->cells[3] = 1; // { dg-warning "null-unchecked" }
}

void grown_block_is_written(struct table *t) {
    t->cells = realloc(t->cells, (t->count + 1) * sizeof(int));
    t->cells[t->count++] = 0; // { dg-warning "null-unchecked" }
}

struct table *tests_the_wrong_pointer(void) {
    struct table *t = malloc(sizeof *t);
    if (!t)
        return NULL;
    t->cells = malloc(16);
    if (!t)
        return NULL;
    memset(t->cells, 1, 16); // { dg-warning "null-unchecked" }
    return t;
}

struct table *tested_too_late(void) {
    struct table *t = malloc(sizeof *t);
    t->count = 0; // { dg-warning "null-unchecked" }
    return t ? t : NULL;
}

struct table *tested_through_a_copy(void) {
    void *raw = malloc(sizeof(struct table));
    struct table *t = raw;
    if (raw)
        clear(t);
    return t;
}

struct table *wrapper_never_fails(void) {
    struct table *t = must_allocate(sizeof *t);
    clear(t);
    return t;
}

struct table *wrapper_may_fail(void) {
    struct table *t = may_allocate(sizeof *t);
    t->count = 1; // { dg-warning "null-unchecked" }
    return t;
}

struct table *helper_writes_it(void) {
    struct table *t = malloc(sizeof *t);
    clear(t); // { dg-warning "null-unchecked" }
    return t;
}

void only_stored(struct table *t) {
    t->cells = malloc(sizeof *t->cells);
}

int *retried_until_it_works(void) {
    int *cell;
    while ((cell = malloc(sizeof *cell)) == NULL)
        puts("waiting");
    *cell = 0;
    return cell;
}

void stream_is_closed_unseen(const char *path) {
    FILE *f = fopen(path, "w");
    fclose(f); // { dg-warning "null-unchecked" }
}

struct dirent *directory_is_read_unseen(const char *path) {
    DIR *d = opendir(path);
    return readdir(d); // { dg-warning "null-unchecked" }
}

struct table *kernel_allocation(void) {
    struct table *t = kmalloc(sizeof *t, 0);
    t->cells = NULL; // { dg-warning "null-unchecked" }
    return t;
}
