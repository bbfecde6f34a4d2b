// Pointers that walk through a buffer.
// { dg-rules "memory.ast" }
#include <stdlib.h>

extern int next_run(void);

static void fill_runs(char *at, int count) {
    while (count-- > 0)
        for (int run = next_run(); run > 0; run--)
            *(at += run & 1) = 0;
}

int fills_and_frees(int count) {
    char *buffer = malloc(4096), *at = buffer;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++)
        *(at += next_run() ? 2 : 3) = 0;
    fill_runs(at, count);
    free(buffer);
    return 0;
}

int writes_at_the_end_too_late(int count) {
    char *buffer = malloc(4096), *at = buffer + 1;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++)
        *(at += next_run() ? 2 : 3) = 0;
    free(buffer);
    *at = 0; // { dg-warning "use-after-free" }
    return 0;
}

int gives_up_on_the_way(int count) {
    char *buffer = malloc(4096), *at = buffer + 1;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++) {
        *at++ = 0;
        if (i > 40 && next_run() < 0)
            return -2; // { dg-warning "memory-leak" }
    }
    free(buffer);
    return 0;
}

void frees_twice_after_a_round(long start) {
    char *buffer = malloc(64);
    if (!buffer)
        return;
    char *at = buffer + start;
    while (next_run())
        at++;
    if (at != buffer + start)
        free(buffer);
    free(buffer); // { dg-warning "double-free" }
}

void leaks_when_it_has_moved(void) {
    char *buffer = malloc(64);
    if (!buffer)
        return;
    char *at = buffer + next_run(), *mark = at;
    while (next_run())
        at++;
    if (at != mark)
        return; // { dg-warning "memory-leak" }
    free(buffer);
}

struct fork {
    long key;
    struct fork *left, *right;
};

void leaks_either_child(int goes_left) {
    struct fork *top = calloc(1, sizeof *top);
    if (!top)
        return;
    struct fork **link = goes_left ? &top->left : &top->right;
    *link = malloc(sizeof *top);
    free(top); // { dg-warning "memory-leak" }
}
