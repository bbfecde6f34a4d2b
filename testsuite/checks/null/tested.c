// Pointers that the function's own tests show to be null.
// { dg-rules "null.ast" }
#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct node {
    struct node *next;
    int key;
};
extern void complain(int code);
extern _Noreturn void fatal(const char *why);
#define unlikely(x) __builtin_expect(!!(x), 0)

int and_written_for_or(const struct node *n) {
    return !n && n->key == 0; // { dg-warning "null-deref" }
}

int or_written_for_and(const struct node *n) {
    return n != NULL || n->key > 0; // { dg-warning "null-deref" }
}

int complains_and_carries_on(const struct node *n) {
    if (!n)
        complain(1);
    return n->key; // { dg-warning "null-deref" }
}

int dies_instead(const struct node *n) {
    if (unlikely(!n))
        fatal("no node");
    return n->key;
}

int uses_a_default_instead(const struct node *n) {
    static const struct node none;
    if (!n)
        n = &none;
    return n->key;
}

int search_is_checked(const struct node *n, int key) {
    while (n && n->key != key)
        n = n->next;
    return n ? n->key : -1;
}

void appends_after_the_end(struct node *n, struct node *last) {
    while (n)
        n = n->next;
    n->next = last; // { dg-warning "null-deref" }
}

int member_is_tested_first(const struct node *n) {
    if (n->next == NULL)
        return n->next->key; // { dg-warning "null-deref" }
    return 0;
}

int test_is_kept_in_a_flag(const struct node *n) {
    int present = n != NULL;
    complain(0);
    return present ? n->key : 0;
}

size_t measures_a_missing_string(const char *text) {
    if (text)
        return 0;
    return strlen(text); // { dg-warning "null-deref" }
}

void calls_a_missing_callback(void (*done)(int)) {
    if (!done)
        complain(2);
    done(0); // { dg-warning "null-deref" }
}

int one_of_two_is_asserted(const struct node *a, const struct node *b) {
    assert(a || b);
    return a ? a->key : b->key;
}

int both_or_neither(const struct node *a, const struct node *b) {
    if (!a && !b)
        return 0;
    if (!a || !b)
        return 1;
    return a->key - b->key;
}

void frees_null(struct node *n) {
    if (!n)
        complain(3);
    free(n);
}
