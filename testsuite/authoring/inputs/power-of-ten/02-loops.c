struct node { struct node *next; int count, at; };
int more(void), work(int);

void unbounded(struct node *p, int n, int i, unsigned u, const char *s, double d) {
    while (more()) work(0); // astl-expect: p10-loop-bound
    for (; p; p = p->next) work(0); // astl-expect: p10-loop-bound
    while (*s) s++; // astl-expect: p10-loop-bound
    for (i = 0; i < n; i--) work(i); // astl-expect: p10-loop-bound
    for (i = 0; i < n; i++) n++; // astl-expect: p10-loop-bound
    for (i = 0; i < n; i++) if (more()) i = 0; // astl-expect: p10-loop-bound
    for (i = 0; i < more(); i++) work(i); // astl-expect: p10-loop-bound
    for (i = 0; i != n; i += 2) work(i); // astl-expect: p10-loop-bound
    for (i = 0; i < n || more(); i++) work(i); // astl-expect: p10-loop-bound
    while (i < n) if (more()) i++; // astl-expect: p10-loop-bound
    while (i < n) { if (more()) continue; i++; } // astl-expect: p10-loop-bound
    for (u = 9; u >= 0; u--) if (more()) break; // astl-expect: p10-loop-bound
    for (;;) if (more()) break; // astl-expect: p10-loop-bound
    for (i = 0; i + n < 9; i++) n--; // astl-expect: p10-loop-bound
    while (n) n >>= 1; // astl-expect: p10-loop-bound
    for (d = 0; d < 1e30; d++) work(0); // astl-expect: p10-loop-bound
    while (more() || n--) work(0); // astl-expect: p10-loop-bound
}

void bounded(struct node *p, int n, int i, unsigned u, const char *s, const char *end) {
    for (i = 0; i < 10; i++) work(i);
    for (int k = n; k >= 0; k -= 2) work(k);
    for (i = 0; n > i; i = i + 1) work(i);
    for (i = 0; i != n; ++i) work(i);
    for (i = 0; i < p->count && more(); i++) work(i);
    for (i = 0; p && i < 100; p = p->next, i++) work(i);
    for (i = 0; i < n; i++) if (more()) i++; else continue;
    for (i = 0; i + 5 < n; i += 6) work(i);
    while (n--) work(n);
    while (--n > 0) work(n);
    while (s < end) work(*s++);
    while (p->at < p->count) { work(0); p->at++; }
    do { work(0); i += 4; } while (i <= n - 4);
    do work(0); while (0);
    while (u) u /= 10;
    while (more()) { if (++i > 1000) break; work(0); }
    for (;;) { switch (more()) { case 1: break; } }
}
