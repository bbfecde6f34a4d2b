#include <stdlib.h>

#define unlikely(e) __builtin_expect(!!(e), 0)
void a(void), b(void), c(int);

//: guarded if ($p) free($p);
//: present if ($p != NULL) c($_);
void conditions(char *p, char *q, int n) {
    if (p) free(p); // astl-expect: guarded
    if (p != NULL) { free(p); } // astl-expect: guarded
    if (0 != (p)) { { free((void *)p); } } // astl-expect: guarded
    if (!!p) free(p); // astl-expect: guarded
    if (__builtin_expect(p != 0, 1)) free(p); // astl-expect: guarded
    if (p) free(q);
    if (!p) free(p);
    if (p) free(p); else a();
    if (p) { free(p); a(); }
    if (p) c(1); // astl-expect: present
    if (q != 0) c(1); // astl-expect: present
    if (n) c(1);
    if (p < q) c(1);
}

//: same-branches if ($c) $s else $s
//: leaves if ($_) { ... return $_; }
int branches(int n) {
    if (n) c(n + 1); else c(n + 1); // astl-expect: same-branches
    if (n) { a(); b(); } else { a(); b(); } // astl-expect: same-branches
    if (n) c(sizeof(int)); else c(4);
    if (n > 1) return 1; // astl-expect: leaves
    if (n > 2) { a(); return 2; } // astl-expect: leaves
    if (n > 3) { a(); }
    return 0;
}

//: counts for ($i = 0; $i < $n; $i++) $_
//: forever while (1) $body
//: again do $_ while (--$n);
//: jumps goto $label;
//: fails return -1;
int loops(int n) {
    int k;
    for (k = 0; k < n; k++) a(); // astl-expect: counts
    for (int i = 0; i < n; i++) { a(); b(); } // astl-expect: counts
    for (k = 0; n < 8; k++) a();
    while (1) { // astl-expect: forever
        do a(); while (--n); // astl-expect: again
        if (k) goto out; // astl-expect: jumps
    }
out:
    return (-1); // astl-expect: fails
}

//: in-order { ... a(); ... c($n); c($n); ... }
void ordered(int n) { // astl-expect: in-order
    a();
    b();
    c(n);
    c(n);
}

void unordered(int n) {
    c(n);
    c(n);
    a();
    c(n);
    c(1);
}
