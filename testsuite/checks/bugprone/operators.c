// { dg-rules "bugprone.ast" }
#include <stdbool.h> // { dg-prune-output "Wxor-used-as-pow" }
#include <string.h>

#define SAME(a, b) ((a) == (b))
#define TRACE(n)
#define DEFAULT_NAME "none"

enum color { RED,
             GREEN,
             BLUE };
struct range {
    int low, high;
};
int next(void);

int parentheses(void) {
    int fd;
    bool failed;
    if (fd = next() < 0) // { dg-warning "misplaced-parenthesis" }
        return fd;
    if ((fd = next()) < 0)
        return fd;
    if ((failed = next() < 0))
        return failed;
    return 0;
}

int literals(const char *name) {
    if (name == "main") // { dg-warning "literal-comparison" }
        return 1;
    return strcmp(name, "main") == 0 || DEFAULT_NAME == 0 || SAME(name, "main");
}

int operands(struct range *a, struct range *b, double real, volatile int *port) {
    if (a->low == a->low) // { dg-warning {'a->low'[^\n]*same-operands} }
        return 1;
    if (b->high && b->high) // { dg-warning "same-operands" }
        return 2;
    return a->low == b->low || real != real || next() == next() || *port != *port || SAME(a, a);
}

int tests(enum color color, int n) {
    if (color != RED || color != GREEN) // { dg-warning {mean '&&'[^\n]*constant-test} }
        return 1;
    if (n == 1 && n == 2) // { dg-warning {mean '\|\|'[^\n]*constant-test} }
        return 2;
    if (color != RED && color != GREEN)
        return 3;
    return (color != BLUE || n != RED) + (next() == 1 && next() == 2);
}

int powers(int n) {
    int kilo = 2 ^ 10; // { dg-warning "xor-as-power" }
    return kilo + (n ^ 2) + (0x2 ^ 8) + (1 << 10);
}

// clang-format off
int semicolons(int n) {
    if (next() > n); // { dg-warning "stray-semicolon" }
        n++;
    if (next() > n) TRACE(n);
    if (next() > n)
        ;
    if (next() > n); else n++;
    return n;
}
// clang-format on

void loops(int grid[8][8]) {
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; i++) // { dg-warning "wrong-counter" }
            grid[i][j] = 0;
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            grid[i][j] = 0;
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; i++)
            j += grid[i][j];
}
