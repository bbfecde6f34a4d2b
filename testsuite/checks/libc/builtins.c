// GCC's builtins, and a program's own functions with the names of the C library.
// { dg-rules "default.ast" }
#include <stdarg.h>
#include <stdlib.h>

struct counted {
    int references;
};

void stores_keep_the_pointer(void **slot) {
    void *expected = NULL;
    __atomic_store_n(slot, malloc(8), __ATOMIC_RELEASE);
    free(__atomic_exchange_n(slot, malloc(8), __ATOMIC_ACQ_REL));
    __atomic_compare_exchange_n(slot, &expected, malloc(8), 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
    __sync_bool_compare_and_swap(slot, NULL, malloc(8));
    free(__sync_lock_test_and_set(slot, malloc(8)));
}

void exchange_gives_the_old_pointer(void) {
    void *slot = malloc(8);
    free(__atomic_exchange_n(&slot, NULL, __ATOMIC_ACQ_REL));
}

int store_replaces_null(int **slot, int *value) {
    *slot = NULL;
    __atomic_store_n(slot, value, __ATOMIC_RELEASE);
    return **slot;
}

void addition_keeps_nothing(void) {
    struct counted *object = calloc(1, sizeof *object);
    if (object)
        __sync_fetch_and_add(&object->references, 1);
} // { dg-warning "memory-leak" }

void subtraction_may_drop_a_reference(int references) {
    struct counted *object = malloc(sizeof *object);
    if (!object)
        return;
    object->references = references;
    if (__atomic_sub_fetch(&object->references, 1, __ATOMIC_ACQ_REL) == 0)
        free(object);
}

int product_is_written(int a, int b) {
    int product;
    return __builtin_mul_overflow(a, b, &product) ? 0 : product;
}

int list_is_written(int count, ...) {
    va_list list, copy;
    va_start(list, count);
    va_copy(copy, list);
    int first = va_arg(copy, int);
    va_end(copy);
    va_end(list);
    return first;
}

void login(void *session);
void error(int level, int code, const char *text);

void own_functions_have_no_model(int *p) {
    login(malloc(8));
    if (!p)
        error(1, 0, "none");
    *p = 0; // { dg-warning "null-deref" }
}
