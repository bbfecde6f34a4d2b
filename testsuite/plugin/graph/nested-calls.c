// GCC gives a call that is an argument the location of the outer call.
int f(int);

void nest(int (*p)(int), int (*q)(int), int n) {
    f(f(1));
    // out: f(1)
    // out: f(f(1))
    p(q(2));
    // out: q(2)
    // out: p(q(2))
    while (3 < n) // out: while 3 < n
        n--;
}
