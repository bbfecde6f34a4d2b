#include <stdlib.h>
#include <string.h>

#define NONE 0
enum color { RED, GREEN, BLUE };
struct node { struct node *next; int n; char tag[8]; };
int f(int), g(int, int), many(int, ...);
void sink(long), keep(const void *);

//: swapped memset($p, $n, 0)
//: own-size memset($p, 0, sizeof($p))
void sizes(char *p, int n, struct node *node) {
    memset(p, n, 0); // astl-expect: swapped
    (memset)((p), (n), (0x0UL)); // astl-expect: swapped
    memset(p, n, NONE); // astl-expect: swapped
    memset(p, n, RED); // astl-expect: swapped
    memset(p, 0, n);
    memset(p, 0, sizeof(p)); // astl-expect: own-size
    memset(p, '\0', sizeof p); // astl-expect: own-size
    memset((void *)node->next, 0, sizeof(node->next)); // astl-expect: own-size
    memset(p, 0, sizeof(*p));
    memset(p, 0, sizeof(node));
    memset(p, 0, 8);
}

//: count sizeof($a) / sizeof($a[0])
//: bytes malloc($n * sizeof($T))
//: sixteen keep(malloc(2 * 8))
void folded(int n, struct node *node) {
    sink(sizeof node->tag / sizeof node->tag[0]); // astl-expect: count
    sink(n + 2 * (sizeof(node->tag) / sizeof(node->tag[0]))); // astl-expect: count, doubled
    sink(sizeof(node->tag) / sizeof(node[0]));
    keep(malloc(n * sizeof(int))); // astl-expect: bytes
    keep(malloc(sizeof(struct node *) * (n + 1))); // astl-expect: bytes
    keep(malloc(n * 4));
    keep(malloc(16)); // astl-expect: sixteen
    keep(malloc(4 << 2)); // astl-expect: sixteen
}

//: green GREEN
//: blue-case case BLUE:
int enumerators(enum color color) {
    switch (color) {
    case BLUE: // astl-expect: blue-case
        return GREEN; // astl-expect: green
    case 1:
        return GREEN + BLUE; // astl-expect: green
    default:
        return 1;
    }
}

//: typed $(enum color)c != RED
int promoted(enum color color, int n) {
    sink(n != RED);
    return color != RED; // astl-expect: typed
}

//: is-null $p == NULL
//: not-null $p != NULL
//: null-argument keep(NULL)
void nulls(struct node *p, int n) {
    sink(p == NULL); // astl-expect: is-null
    sink(NULL == p->next); // astl-expect: is-null
    sink(!p); // astl-expect: is-null
    sink(p == 0); // astl-expect: is-null
    sink(p != NULL); // astl-expect: not-null
    sink(n && p->next ? 1 : 2); // astl-expect: not-null
    sink(n == 0);
    sink(!n);
    keep(NULL); // astl-expect: null-argument
    keep(0); // astl-expect: null-argument
    keep((char *)0); // astl-expect: null-argument
    keep(p);
}

//: least $a < $b ? $a : $b
//: lower $c >= 'a'
//: doubled $x * 2
//: two-more $x + 1 + 2
//: three-more $x + 3
//: absolute abs($x)
//: twice $e && $e
//: element $_[n]
void folding(int a, int b, int n, char *p) {
    sink(a < b ? a : b); // astl-expect: least
    sink(a > b ? b : a); // astl-expect: least
    sink(a < b ? b : a);
    sink(*p >= 'a' && *p <= 'z'); // astl-expect: lower
    sink(97 <= a); // astl-expect: lower
    sink(a >= 'b');
    sink(a * 2); // astl-expect: doubled
    sink(2 * b); // astl-expect: doubled
    sink(a + a);
    sink(a + 1 + 2); // astl-expect: two-more
    sink(a + 3); // astl-expect: three-more
    sink(a + BLUE + GREEN); // astl-expect: green
    sink(abs(a - b)); // astl-expect: absolute
    if (p[n] && p[n]) // astl-expect: twice, element, element
        sink((char)p[n]); // astl-expect: element
    sink(p[n] + 0); // astl-expect: element
    sink(*(p + n));
}

//: any-call many($first, $rest...)
//: has-seven many(..., 7, ...)
//: repeats many($_..., $e, $_..., $e, $_...)
//: halves many(0, $half..., $half...)
void sequences(int a) {
    many(1); // astl-expect: any-call
    many(7, a); // astl-expect: any-call, has-seven
    many(1, a + 1, 2, (a + 1)); // astl-expect: any-call, repeats
    many(0, 1, a, 1, a); // astl-expect: any-call, repeats, halves
    many(0, 1, a, 2); // astl-expect: any-call
}

//: greeting strlen("a\x42\n")
//: half $x / 2.0
//: member $p->next->$m
//: stored $v = g($_, $_)
//: deep f(<... f($_) ...>)
void leaves(double real, struct node *node, int a) {
    sink(strlen("aB" "\n")); // astl-expect: greeting
    sink(strlen("aB"));
    sink(real / 2.); // astl-expect: half
    sink(real * 0.5);
    sink(node->next->n); // astl-expect: member
    sink((*node->next).n);
    int b = g(a, a); // astl-expect: stored
    b = g(a, b); // astl-expect: stored
    b += g(a, b);
    f(b + g(1, f(a))); // astl-expect: deep
    f(g(1, b));
}
