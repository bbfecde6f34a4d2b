#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int f(int), g(int);
void drop(int *);
#define BOTH(a, b) do { if (f(a)) g(f(b)); else if (!f(b)) return; } while (0)

void a_returns(int a, int b) {
    if (a)
        return;
    switch (b) {
    case 1:
    case 2: return;
    case -3: f(0);
    }
}

int b_logic(int a, int b, _Bool c) {
    if (a && !b)
        return 1;
    return c || a < b;
}

void c_cleanup(int a) {
    {
        int held __attribute__((cleanup(drop))) = 0;
        if (a)
            return;
        if (f(held))
            goto out;
    }
    g(1);
out:
    return;
}

void d_folded(char *to, const char *from) {
    printf("plain\n");
    memcpy(to, from, 4);
    memcpy(to, from, 0);
    strcpy(to, "x");
    putchar(atoi(from));
}

void e_scopes(int n) {
    int early;
    for (int i = 0; i < n; i++) {
        struct { int x, y; } pair = {f(i), 2};
        if (pair.x)
            break;
    }
    int late;
    early = late = n;
}

void f_hints(int a, int b, int *p) {
    if (__builtin_expect(a < 0 || b < 0 || *p, 0))
        abort();
}

void g_macro(int x, int y) {
    BOTH(x, y);
}

int h_inverted(int k, int *p) {
    return k ? k + 1 : f(g(f(*p)));
}

void i_jumps(int n) {
    static void *const table[] = {&&one, &&two};
    goto *table[n];
one:
    f(1);
two:
    g(2);
}
