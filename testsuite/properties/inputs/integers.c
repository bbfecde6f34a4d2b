/* Prints a script that does arithmetic around the word's boundaries, with what GMP gets for it. */
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

static gmp_randstate_t dice;

static unsigned long roll(unsigned long sides) {
    return gmp_urandomm_ui(dice, sides);
}

/* Small numbers become part of an instruction, so their boundaries count too. */
static void pick(mpz_t number) {
    static const unsigned powers[] = {0, 1, 15, 16, 31, 32, 62, 63, 63, 63, 64, 64, 127, 128};
    unsigned power = powers[roll(sizeof powers / sizeof *powers)];
    mpz_ui_pow_ui(number, 2, power);
    if (roll(5) == 0)
        mpz_urandomb(number, dice, power + 1);
    mpz_add_ui(number, number, roll(5));
    mpz_sub_ui(number, number, 2);
    if (roll(2))
        mpz_neg(number, number);
}

static void expect(const char *operator, mpz_t right, mpz_t result) {
    gmp_printf("same(a %s b, \"%Zd\"); same(a %s (%Zd), \"%Zd\");\n", operator, result, operator,
               right, result);
}

static void expect_truth(const char *operator, mpz_t right, int truth) {
    mpz_t result;
    mpz_init_set_si(result, truth);
    expect(operator, right, result);
    mpz_clear(result);
}

static void print_case(mpz_t a, mpz_t b, mpz_t result) {
    gmp_printf("var a = %Zd; var b = %Zd; var t;\n", a, b);
    mpz_add(result, a, b), expect("+", b, result);
    gmp_printf("t = a; t += b; same(t, \"%Zd\");\n", result);
    mpz_sub(result, a, b), expect("-", b, result);
    gmp_printf("t = a; t -= b; same(t, \"%Zd\");\n", result);
    mpz_mul(result, a, b), expect("*", b, result);
    if (mpz_sgn(b) != 0) {
        mpz_fdiv_q(result, a, b), expect("div", b, result);
        mpz_fdiv_r(result, a, b), expect("mod", b, result);
    }
    expect_truth("<", b, mpz_cmp(a, b) < 0);
    expect_truth(">=", b, mpz_cmp(a, b) >= 0);
    expect_truth("==", b, mpz_cmp(a, b) == 0);
    mpz_neg(result, a), gmp_printf("same(-a, \"%Zd\");\n", result);
    mpz_add_ui(result, a, 1), gmp_printf("t = a; ++t; same(t, \"%Zd\");\n", result);
    mpz_sub_ui(result, a, 1), gmp_printf("t = a; t--; same(t, \"%Zd\");\n", result);
    unsigned long exponent = roll(4);
    mpz_pow_ui(result, a, exponent), gmp_printf("same(a ^ %lu, \"%Zd\");\n", exponent, result);
}

int main(int count, char **words) {
    if (count != 3)
        return 2;
    gmp_randinit_mt(dice);
    gmp_randseed_ui(dice, strtoul(words[1], NULL, 10));
    mpz_t a, b, result;
    mpz_inits(a, b, result, NULL);
    puts("sub same(value, digits) { assert(string(value) == digits && value == integer(digits)); }");
    int cases = atoi(words[2]);
    for (int i = 0; i < cases; i++) {
        pick(a), pick(b);
        printf("sub case%d {\n", i);
        print_case(a, b, result);
        puts("return 1; }");
    }
    puts("sub main { var done = 0;");
    for (int i = 0; i < cases; i++)
        printf("done += case%d();\n", i);
    puts("println(done); }");
}
