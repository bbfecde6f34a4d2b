// Habits of real code that once gave false alarms, beside real faults.
// { dg-rules "null.ast" }
#include <stdlib.h>

struct item {
    struct item *next;
    int mode;
};
int step(void);
extern void (*on_failure)(void);
#define LENGTH(vector) ((vector) ? (vector)[-1] : 0)
#define NEXT_OR_NULL(item) ((item)->mode ? (item)->next : NULL)

int measures_with_a_cautious_macro(int *vector) {
    return vector[LENGTH(vector) - 1];
}

int trusts_a_cautious_macro(struct item *item) {
    struct item *next = NEXT_OR_NULL(item);
    return next->mode;
}

int assigns_from_a_cautious_macro(struct item *item) {
    item = NEXT_OR_NULL(item);
    return item->mode;
}

struct item *calls_a_failure_handler(void) {
    struct item *item = malloc(sizeof *item);
    if (!item)
        on_failure();
    item->mode = 0;
    return item;
}

static void report(const struct item *item, int *mode) {
    if (item->mode == 3)
        *mode = 3;
}

void knows_that_the_callee_will_not_write(const struct item *item) {
    report(item, NULL);
}

int one_missing_test_is_one_finding(void) {
    struct item *item = malloc(sizeof *item);
    if (step())
        return item->mode = 1; // { dg-warning "null-unchecked" }
    return item->mode = 2;
}

int is_null_by_its_initialiser(void) {
    struct item item = {0};
    return item.next->mode; // { dg-warning "null-deref" }
}

void tests_against_a_variable_that_is_null(void) {
    struct item *none = NULL, *first = malloc(sizeof *first), *second = malloc(sizeof *second);
    if (first != none)
        first->mode = 1;
    if (none != second)
        second->mode = 2;
    free(first);
    free(second);
}

void tests_against_another_pointer(struct item *other) {
    struct item *item = malloc(sizeof *item);
    if (item != other)
        item->mode = 1; // { dg-warning "null-unchecked" }
    free(item);
}

int equals_the_start_of_a_walk(struct item *item) {
    struct item *previous = NULL;
    if (item == previous)
        step();
    return item->mode;
}
