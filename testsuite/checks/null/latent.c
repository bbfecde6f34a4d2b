// Nulls that need an assumption about the inputs. thorough.c has the same under thorough.ast.
// { dg-rules "default.ast" }
#include <assert.h>
#include <stdlib.h>

struct item {
    struct item *next;
    int key, is_wide;
};
extern int measure(const struct item *item);

int searches_to_the_end(const struct item *item, int key) {
    while (item && item->key != key)
        item = item->next;
    return item->key;
}

int walks_to_the_end(const struct item *item) {
    while (item)
        item = item->next;
    return item->key; // { dg-warning "null-deref" }
}

void uses_under_another_flag(int *out, int is_wide) {
    if (out)
        *out = 0;
    if (is_wide)
        *out = 2;
}

void uses_after_an_assertion(int *out, int is_wide) {
    if (out)
        *out = 0;
    assert(is_wide);
    *out = 2; // { dg-warning "null-deref" }
}

void uses_after_branches_that_meet(int *out, struct item *item) {
    if (out)
        *out = 0;
    if (item->is_wide)
        item->key = 1;
    *out = 2; // { dg-warning "null-deref" }
}

void uses_after_a_failed_call(int *out) {
    if (out)
        *out = 0;
    if (rand() < 10)
        *out = 2; // { dg-warning "null-deref" }
}

static void set_two(int *out) {
    *out = 2;
}

void passes_under_another_flag(int *out, int is_wide) {
    if (out)
        *out = 0;
    if (is_wide)
        set_two(out);
}

int needs_two_flags(struct item *given, int has_item, int is_wide) {
    struct item *item = NULL;
    if (has_item)
        item = given;
    return is_wide ? item->key : 0;
}

int needs_one_flag(struct item *given, int has_item) {
    struct item *item = NULL;
    if (has_item)
        item = given;
    return item->key; // { dg-warning "null-deref" }
}

int tests_its_own_null(struct item *list, int wants_next) {
    struct item *next = NULL;
    if (!wants_next)
        return 0;
    next = list->next;
    if (next)
        return 1;
    return list->next->key;
}

int lets_a_callee_test(const struct item *item) {
    int key = item ? item->key : 0;
    if (!measure(item))
        return key;
    return item->is_wide;
}

void failed_allocation_is_no_assumption(int is_wide) {
    int *cell = malloc(sizeof *cell);
    if (cell)
        *cell = 0;
    if (is_wide)
        *cell = 2; // { dg-warning "null-deref" }
    free(cell);
}

static struct item *item_new(int key) {
    if (rand() == key)
        return NULL;
    struct item *item = calloc(1, sizeof *item);
    if (!item)
        abort();
    return item;
}

struct item *needs_a_failure_and_a_flag(int key, int is_wide) {
    struct item *item = item_new(key);
    if (is_wide)
        item->is_wide = 1;
    return item ? item : NULL;
}
