// Faults that the tracker misses, because of what it assumes. Each has a twin that it finds.
// { dg-rules "memory.ast" }
#include <stdlib.h>

void after_a_test_for_size(char *p, size_t n) {
    free(p);
    if (n > 100)
        free(p); // { dg-warning "double-free" }
}

void after_a_test_for_wrapping(char *p, size_t n) {
    size_t total = n + 8;
    free(p);
    if (total < n)
        free(p); // { dg-warning "double-free" "" { xfail *-*-* } }
}

void through_one_target(char *p) {
    int a = 0, *flag = &a;
    *flag = 1;
    free(p);
    if (a)
        free(p); // { dg-warning "double-free" }
}

void through_either_target(char *p) {
    int a = 0, b = 0, *flag = rand() ? &a : &b;
    *flag = 1;
    free(p);
    if (a)
        free(p); // { dg-warning "double-free" "" { xfail *-*-* } }
}
