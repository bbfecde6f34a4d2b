/* Integers of any size: machine words that spill into GMP. Every Value here is an integer. */
#ifndef ASTL_RUNTIME_INTEGER_H
#define ASTL_RUNTIME_INTEGER_H

#include "language/runtime/value.h"

typedef enum Arithmetic { ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, POWER } Arithmetic;

Value integer_apply(AstlVm *vm, Arithmetic operation, Value left, Value right);
int integer_compare(Value left, Value right);
/* The nearest value that fits a machine word. */
int64_t integer_clamp(Value integer);
/* Digits after an optional minus sign, with white space around. Null for any other text. */
Value integer_parse(AstlVm *vm, const char *text, size_t length);
String *integer_to_string(AstlVm *vm, Value integer);

enum { WORD_DIGITS = 20 };
/* Writes the number at the end of `digits`, without a NUL, and returns where it starts. */
const char *word_to_digits(int64_t word, char digits[WORD_DIGITS]);

void big_integer_free(AstlVm *vm, void *object);

/* Division rounds down, so the remainder has the divisor's sign. `divisor` is neither 0 nor -1. */
static inline int64_t floor_modulo(int64_t dividend, int64_t divisor) {
    int64_t rest = dividend % divisor;
    return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
}

static inline int64_t floor_divide(int64_t dividend, int64_t divisor) {
    return dividend / divisor - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0));
}

#endif
