// Members, elements and out-parameters.
// { dg-rules "uninit.ast" }
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct span {
    int start, length;
};
extern int sample(void);
extern void measure(struct span *out);

static int fetch(int *out) {
    if (sample() < 0)
        return -1;
    *out = sample();
    return 0;
}

static int twice(const int *in) {
    return 2 * *in;
}

int other_member_is_read(void) {
    struct span s;
    s.start = 0;
    return s.length; // { dg-warning "uninitialized" }
}

int same_member_is_read(void) {
    struct span s;
    s.start = sample();
    return s.start;
}

int initialiser_zeroes_the_rest(void) {
    struct span s = {.start = 1};
    return s.length;
}

int memset_sets_all(void) {
    struct span s;
    memset(&s, 0, sizeof s);
    return s.length;
}

int unknown_function_sets_all(void) {
    struct span s;
    measure(&s);
    return s.length;
}

int half_set_struct_is_copied(void) {
    struct span s, copy;
    s.start = 1;
    copy = s;
    return copy.start;
}

int other_element_is_read(void) {
    int pair[2];
    pair[0] = 1;
    return pair[1]; // { dg-warning "uninitialized" }
}

unsigned union_members_overlap(float f) {
    union {
        float real;
        unsigned bits;
    } u;
    u.real = f;
    return u.bits;
}

int set_through_a_pointer(void) {
    int value, *p = &value;
    *p = 3;
    return value;
}

int read_through_a_pointer(void) {
    int value, *p = &value;
    return *p; // { dg-warning "uninitialized" }
}

int failure_of_a_helper_is_ignored(void) {
    int value;
    fetch(&value);
    return value; // { dg-warning "uninitialized" }
}

int failure_of_a_helper_is_heeded(void) {
    int value;
    return fetch(&value) == 0 ? value : -1;
}

int helper_reads_it(void) {
    int value;
    return twice(&value); // { dg-warning "uninitialized" }
}

int scanned(const char *text) {
    int value;
    return sscanf(text, "%d", &value) == 1 ? value : 0;
}

int set_by_assembly(void) {
    int value;
    __asm__(""
            : "=r"(value));
    return value;
}

int variable_arguments(int count, ...) {
    va_list list;
    va_start(list, count);
    int first = va_arg(list, int);
    va_end(list);
    return first;
}
