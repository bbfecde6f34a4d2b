// What depends on the byte order and on the sign of char. When it optimises, GCC tests bit-fields
// through masks on whole bytes and words.
// { dg-rules "default.ast" }
#include <stdlib.h>

struct flags {
    unsigned first : 1, second : 1, mode : 3, rest : 7, late : 1, last : 1;
};
void step(void);

void joined_test(struct flags *f) {
    char *p = NULL;
    if (f->first && f->second)
        p = malloc(1);
    if (f->first)
        free(p);
}

void joined_test_in_later_byte(struct flags *f) {
    char *p = NULL;
    if (f->late && f->last)
        p = malloc(1);
    if (f->late)
        free(p);
}

void other_bit(struct flags *f) {
    char *p = NULL;
    if (f->first && f->second)
        p = malloc(1);
    if (f->late)
        free(p);
} // { dg-warning "memory-leak" }

int stored_then_tested(struct flags *f) {
    int *p = NULL;
    f->first = 1;
    f->second = 0;
    f->mode = 5;
    if (!f->first || f->second || f->mode != 5)
        return *p;
    return 0;
}

int stored_then_found(struct flags *f) {
    int *p = NULL;
    f->first = 1;
    f->second = 0;
    if (f->first && !f->second)
        return *p; // { dg-warning "null-deref" }
    return 0;
}

int sign_of_char(void) {
    int *p = NULL, code = 200;
    char c = (char)code;
#ifdef __CHAR_UNSIGNED__
    if (c != 200)
#else
    if (c != -56)
#endif
        return *p;
    return 0;
}
