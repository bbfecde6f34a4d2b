// What attributes and bodies say about arguments and results.
// { dg-rules "null.ast" }
#include <stdlib.h> // { dg-require-gcc 11 }
#include <time.h>

struct entry {
    int value;
};
__attribute__((nonnull(2))) int compare(const struct entry *optional, const struct entry *needed);
__attribute__((malloc, returns_nonnull)) void *checked_allocate(size_t);
void entry_destroy(struct entry *);
__attribute__((malloc, malloc(entry_destroy))) struct entry *entry_create(void);
struct entry *entry_lookup(int key);
void announce(const struct entry *);

static int value_or_zero(const struct entry *e) {
    return e ? e->value : 0;
}

static int value_if(const struct entry *e, int wanted) {
    return wanted ? e->value : 0;
}

static int value_of(const struct entry *e) {
    return e->value;
}

static int doubled(const struct entry *e) {
    return 2 * value_of(e);
}

static struct entry *nothing(void) {
    return NULL;
}

int null_for_a_nonnull_parameter(const struct entry *e) {
    if (e)
        return 0;
    return compare(NULL, e); // { dg-warning "null-deref" }
}

int null_for_its_neighbour(const struct entry *e) {
    return compare(NULL, e);
}

int allocation_for_a_nonnull_parameter(void) {
    struct entry *e = calloc(1, sizeof *e);
    return compare(NULL, e); // { dg-warning "null-unchecked" }
}

void promised_not_to_be_null(void) {
    struct entry *e = checked_allocate(sizeof *e);
    e->value = 1;
    announce(e);
}

void declared_allocator_may_fail(void) {
    struct entry *e = entry_create();
    e->value = 1; // { dg-warning "null-unchecked" }
    entry_destroy(e);
}

int unknown_result_is_trusted(int key) {
    return entry_lookup(key)->value;
}

void unknown_function_may_take_null(void) {
    announce(NULL);
}

long library_takes_null(const char *digits) {
    return strtol(digits, NULL, 10) + time(NULL);
}

int helper_tests_it(void) {
    return value_or_zero(NULL);
}

int helper_is_told_not_to_look(void) {
    return value_if(NULL, 0);
}

int helper_is_told_to_look(void) {
    return value_if(NULL, 1); // { dg-warning "null-deref" }
}

int defensive_helper_proves_nothing(const struct entry *e) {
    int first = value_or_zero(e);
    return first + e->value;
}

int two_calls_down(void) {
    return doubled(NULL); // { dg-warning "null-deref" }
}

int through_a_function_pointer(void) {
    int (*get)(const struct entry *) = value_of;
    return get(NULL); // { dg-warning "null-deref" }
}

int helper_always_returns_null(void) {
    return nothing()->value; // { dg-warning "null-deref" }
}
