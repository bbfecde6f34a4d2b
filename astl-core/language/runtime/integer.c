#include "language/runtime/integer.h"

#include "language/runtime/limits.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

_Static_assert(GMP_LIMB_BITS == 64 && sizeof(long) == sizeof(int64_t), "a word is one limb");

/* The limbs are ours and GMP only reads them, so an error leaks nothing of GMP's. Results are
   computed in vm->big_result. */
struct BigInteger {
    Object header;
    int signed_size;
    mp_limb_t limbs[];
};

typedef struct View {
    mpz_t number;
    mp_limb_t limb;
} View;

static mpz_srcptr view_of(Value integer, View *view) {
    if (integer.type == TYPE_BIG_INTEGER)
        return mpz_roinit_n(view->number, integer.big->limbs, integer.big->signed_size);
    int64_t word = integer.integer;
    view->limb = word < 0 ? -(mp_limb_t)word : (mp_limb_t)word;
    return mpz_roinit_n(view->number, &view->limb, (word > 0) - (word < 0));
}

/* GMP aborts when it runs out of memory, so a result's least size is checked first too. */
static void check_bits(AstlVm *vm, uint64_t bits) {
    if (bits > MAX_INTEGER_BITS)
        fail(vm, "an integer would be larger than the limit of %d bits", MAX_INTEGER_BITS);
}

static Value value_of(AstlVm *vm, mpz_srcptr number) {
    if (mpz_fits_slong_p(number))
        return integer_value(mpz_get_si(number));
    check_bits(vm, mpz_sizeinbase(number, 2));
    size_t bytes = mpz_size(number) * sizeof(mp_limb_t);
    BigInteger *big = object_new(vm, TYPE_BIG_INTEGER, sizeof(BigInteger) + bytes);
    big->signed_size = (int)mpz_size(number) * mpz_sgn(number);
    memcpy(big->limbs, mpz_limbs_read(number), bytes);
    return object_value(big);
}

void big_integer_free(AstlVm *vm, void *object) {
    const BigInteger *big = object;
    size_t limbs = (size_t)(big->signed_size < 0 ? -big->signed_size : big->signed_size);
    mem_free(vm, object, sizeof(BigInteger) + limbs * sizeof(mp_limb_t));
}

static void power(AstlVm *vm, mpz_srcptr base, mpz_srcptr exponent) {
    if (mpz_sgn(exponent) < 0 || mpz_cmp_si(exponent, INT32_MAX) > 0)
        fail(vm, "the exponent must lie between 0 and %d", INT32_MAX);
    check_bits(vm, (mpz_sizeinbase(base, 2) - 1) * mpz_get_ui(exponent));
    mpz_pow_ui(vm->big_result, base, mpz_get_ui(exponent));
}

static bool apply_to_words(Arithmetic operation, int64_t left, int64_t right, int64_t *result) {
    switch (operation) {
    case ADD: return !__builtin_add_overflow(left, right, result);
    case SUBTRACT: return !__builtin_sub_overflow(left, right, result);
    case MULTIPLY: return !__builtin_mul_overflow(left, right, result);
    default: return false;
    }
}

Value integer_apply(AstlVm *vm, Arithmetic operation, Value left, Value right) {
    int64_t word;
    if (left.type == TYPE_INTEGER && right.type == TYPE_INTEGER &&
        apply_to_words(operation, left.integer, right.integer, &word))
        return integer_value(word);
    View left_view, right_view;
    mpz_srcptr a = view_of(left, &left_view), b = view_of(right, &right_view);
    if ((operation == DIVIDE || operation == MODULO) && mpz_sgn(b) == 0)
        fail(vm, "division by zero");
    switch (operation) {
    case ADD: mpz_add(vm->big_result, a, b); break;
    case SUBTRACT: mpz_sub(vm->big_result, a, b); break;
    case MULTIPLY:
        check_bits(vm, mpz_sizeinbase(a, 2) + mpz_sizeinbase(b, 2));
        mpz_mul(vm->big_result, a, b);
        break;
    case DIVIDE: mpz_fdiv_q(vm->big_result, a, b); break;
    case MODULO: mpz_fdiv_r(vm->big_result, a, b); break;
    case POWER: power(vm, a, b); break;
    }
    return value_of(vm, vm->big_result);
}

int integer_compare(Value left, Value right) {
    View left_view, right_view;
    return mpz_cmp(view_of(left, &left_view), view_of(right, &right_view));
}

int64_t integer_clamp(Value integer) {
    if (integer.type == TYPE_INTEGER)
        return integer.integer;
    return integer.big->signed_size < 0 ? INT64_MIN : INT64_MAX;
}

Value integer_parse(AstlVm *vm, const char *text, size_t length) {
    enum { DIGITS_THAT_FIT = 18 };
    const char *end = text + length;
    while (text < end && isspace((unsigned char)*text))
        text++;
    while (text < end && isspace((unsigned char)end[-1]))
        end--;
    const char *digits = text + (text < end && *text == '-');
    uint64_t word = 0;
    for (const char *at = digits; at < end; at++) {
        if (!isdigit((unsigned char)*at))
            return NULL_VALUE;
        word = word * 10 + (uint64_t)(*at - '0');
    }
    if (digits == end)
        return NULL_VALUE;
    if (end - digits <= DIGITS_THAT_FIT)
        return integer_value(digits == text ? (int64_t)word : -(int64_t)word);
    check_bits(vm, (uint64_t)(end - digits) * 3);
    String *terminated = string_new(vm, text, (size_t)(end - text));
    mpz_set_str(vm->big_result, terminated->bytes, 10);
    drop(vm, terminated);
    return value_of(vm, vm->big_result);
}

const char *word_to_digits(int64_t word, char digits[WORD_DIGITS]) {
    char *first = digits + WORD_DIGITS;
    uint64_t rest = word < 0 ? -(uint64_t)word : (uint64_t)word;
    do
        *--first = (char)('0' + rest % 10);
    while ((rest /= 10) != 0);
    if (word < 0)
        *--first = '-';
    return first;
}

String *integer_to_string(AstlVm *vm, Value integer) {
    if (integer.type == TYPE_INTEGER) {
        char digits[WORD_DIGITS];
        const char *first = word_to_digits(integer.integer, digits);
        return string_new(vm, first, (size_t)(digits + WORD_DIGITS - first));
    }
    View view;
    mpz_srcptr number = view_of(integer, &view);
    String *string = string_blank(vm, mpz_sizeinbase(number, 10) + 1);
    string->length = (uint32_t)strlen(mpz_get_str(string->bytes, 10, number));
    return string;
}
