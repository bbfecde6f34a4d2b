#include <assert.h>
#include <stdio.h>
#include <string.h>
struct item { int n; int (*get)(void); };
int get(void);
void put(int);

void ignores(struct item item, int n) {
    get(); // astl-expect: p10-result "'get'"
    if (n) printf("%d", n); // astl-expect: p10-result
    item.get(); // astl-expect: p10-result "'item.get'"
    n = ({ get(); 1; }); // astl-expect: p10-result
}
int member(struct item *p) { return p->n; } // astl-expect: p10-parameter "'p'"
int element(int *a, int *b) { return a ? a[0] + b[0] : 0; } // astl-expect: p10-parameter "'b'"
__attribute__((nonnull(1))) int second(int *a, int *b) { return *a + *b; } // astl-expect: p10-parameter "'b'"

void heeds(char *text, int n) {
    (void)get();
    put(get());
    n = ({ put(n); get(); });
    memset(text, 0, 1);
}
int tested(int *p) { if (!p) return 0; return *p; }
int compared(int *p, int *q) { return p != NULL && q ? *p + *q : 0; }
int is_valid(int *);
int validated(int *p) { if (!is_valid(p)) return 0; return *p; }
int asserted(int *p) { assert(p); return *p; }
__attribute__((nonnull)) int promised(int *a, int *b) { return *a + *b; }
static int internal(int *p) { return *p; }
int passed_on(int *p) { return internal(p); }
