// Locals that some paths leave unset.
// { dg-rules "uninit.ast" }
#include <assert.h>
#include <stdlib.h>

extern int sample(void);
extern void record(int value);
static int calibrated = 1;

int chain_lacks_an_else(int n) {
    int sign;
    if (n > 0)
        sign = 1;
    else if (n < 0)
        sign = -1;
    return sign; // { dg-warning "uninitialized" }
}

int chain_covers_every_number(int n) {
    int sign;
    if (n > 0)
        sign = 1;
    else if (n <= 0)
        sign = -1;
    return sign;
}

void default_sets_nothing(int unit) {
    int scale;
    switch (unit) {
    case 'k': scale = 1000; break;
    default: break;
    }
    record(scale); // { dg-warning "uninitialized" }
}

void default_aborts(int unit) {
    int scale;
    switch (unit) {
    case 'k': scale = 1000; break;
    default: abort();
    }
    record(scale);
}

int status_is_unset_on_success(void) {
    int status;
    if (sample() < 0) {
        status = -1;
        goto out;
    }
    record(0);
out:
    return status; // { dg-warning "uninitialized" }
}

void jump_skips_an_initialiser(void) {
    if (sample())
        goto out;
    char *buffer = malloc(8);
out:
    free(buffer); // { dg-warning "uninitialized" }
}

int flag_is_only_ever_raised(int n) {
    int found;
    if (sample() == n)
        found = 1;
    if (found) // { dg-warning "uninitialized" }
        record(n);
    return n;
}

int flag_guards_the_value(void) {
    int value, have = 0;
    if (sample()) {
        value = sample();
        have = 1;
    }
    return have ? value : 0;
}

int narrower_test_guards_the_value(int n) {
    int value;
    if (n > 2)
        value = sample();
    return n > 5 ? value : 0;
}

int setting_is_always_on(void) {
    int offset;
    if (calibrated)
        offset = sample();
    return offset;
}

int assertion_leaves_two_cases(int n) {
    int value;
    assert(n == 1 || n == 2);
    if (n == 1)
        value = 10;
    if (n == 2)
        value = 20;
    return value;
}

int set_on_the_right_of_and(int ready) {
    int value;
    if (ready && (value = sample()) > 0)
        return value;
    return 0;
}

int set_on_the_right_of_or(int ready) {
    int value;
    if (ready || (value = sample()) > 0)
        return value; // { dg-warning "uninitialized" }
    return 0;
}

void only_cast_to_void(void) {
    int unused;
    (void)unused;
}
