// What depends on the size of a pointer. Every target must get these findings and no others.
// { dg-rules "default.ast" }
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct node {
    char tag;
    struct node *next;
    long count;
};
void report(int);
void keep(uintptr_t);
int asked(int) __attribute__((pure));
extern struct node *current;

int after_free(int *p) {
    free(p);
    return *p; // { dg-warning "use-after-free" }
}

long through_member(struct node *n) {
    free(n->next);
    return n->next->count; // { dg-warning "use-after-free" }
}

static void drop_next(struct node *n) {
    free(n->next);
}

void through_callee(struct node *n) {
    drop_next(n);
    free(n->next); // { dg-warning "double-free" }
}

int null_in_one_arm(int c) {
    int *p = 0;
    return c ? *p : 0; // { dg-warning "null-deref" }
}

// A number as wide as a pointer gives the callee no way to reach the member.
long number_is_no_pointer(struct node *n, int code) {
    free(n->next);
    report(code);
    return n->next->count; // { dg-warning "use-after-free" }
}

// Nor is such a result a pointer, so the two answers are the same.
void same_answer(int key) {
    char *p = NULL;
    if (asked(key))
        p = malloc(4);
    if (asked(key))
        free(p);
}

void kept_as_number(void) {
    keep((uintptr_t)malloc(4));
}

// A negative offset is a large unsigned number to GCC.
void steps_back(void) {
    char **table = malloc(2 * sizeof *table), **end = table + 2;
    if (!table)
        return;
    table[1] = malloc(1);
    free(end[-1]);
    free(table[1]); // { dg-warning "double-free" }
    free(end - 2);
}

void steps_back_rightly(void) {
    char *block = malloc(32);
    if (!block)
        return;
    struct node **inner = (struct node **)(block + offsetof(struct node, next));
    free((char *)inner - offsetof(struct node, next));
}

// The top of the address space, where error pointers lie.
int error_pointer(int fails) {
    char *p = fails ? (char *)-12 : malloc(1);
    if ((uintptr_t)p >= (uintptr_t)-4095)
        return -1;
    free(p);
    return 0;
}

void wide_counter(uint64_t n) {
    char *p = NULL;
    if (n == 0x100000000)
        p = malloc(1);
    if (n != 0)
        free(p);
}

int largest_size(size_t n) {
    int *p = NULL;
    if (n == (size_t)-1 && n != SIZE_MAX)
        return *p;
    return 0;
}
