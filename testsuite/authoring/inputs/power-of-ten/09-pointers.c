#include <ctype.h>
#include <errno.h>
struct node { struct node *next; int n, row[4], grid[2][2]; struct { int *p, n; } in; void (*hook)(void); };
typedef struct node *Link; // astl-expect: p10-hidden-pointer "'Link'"
typedef void (*Hook)(void); // astl-expect: p10-hidden-pointer

int deep(struct node *p, int **table, Hook hook) {
    int n = **table; // astl-expect: p10-dereference "'**table'"
    n += table[1][2]; // astl-expect: p10-dereference
    n += p->next->n; // astl-expect: p10-dereference
    n += *p->in.p; // astl-expect: p10-dereference
    hook(); // astl-expect: p10-function-pointer
    p->hook(); // astl-expect: p10-function-pointer "'p->hook'"
    return n;
}

typedef struct node Node;
typedef int Row[4];
int shallow(Node *p, int *items, int n) {
    n += p->row[1] + p->grid[1][n];
    n += p->in.n;
    n += items[p->n];
    n += p[n].n;
    n += isdigit(n) + errno;
    return shallow(p->next, &p->n, n);
}
