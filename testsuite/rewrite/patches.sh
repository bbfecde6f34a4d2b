#!/bin/bash
# What a patch keeps, and what it adds to stay right.
. "$ASTL_TESTLIB"
# shellcheck source=testsuite/rewrite/inputs/patches.sh
. "$TESTDIR/inputs/patches.sh"

rule '("-=" a b) -> ("=" a ("-" a b))'
rewrites 'a -= b;' 'a = a - b;'
rewrites 'a -= a * b;' 'a = a - a * b;'
rewrites 'a -= b  +c;' 'a = a - (b  +c);'
rewrites 'a -= (b + c);' 'a = a - (b + c);'
rewrites 'a -= b ? c : 0x10;' 'a = a - (b ? c : 0x10);'
rewrites 'p -= sizeof(int);' 'p = p - sizeof(int);'
rewrites 'q->m -= FOUR;' 'q->m = q->m - FOUR;'
rewrites 'a -= SUM(b, c);' 'a = a - SUM(b, c);'
rewrites 'a -= CLOSED;' 'a = a - CLOSED;'
rewrites 'a -= OPEN;' 'a = a - (OPEN);'
rewrites 'a -= GONE;' 'a = a - (GONE);'
rewrites 'a -= /* why */ g(b /* in */);' 'a = /* why */ a - g(b /* in */);'
rewrites 'a /* left */ -= b;' 'a /* left */ = a - b;'
rewrites $'  a -= // why\n    b;' $'  a = // why\n    a - b;'
rewrites 'for (; c; a -= b) g(a);' 'for (; c; a = a - b) g(a);'

rule '("*" a b) -> ("+" b a)'
rewrites 'g(a*b);' 'g(b+a);'
rewrites 'g(c / (a * b));' 'g(c / (b + a));'
rewrites 'g(c - a * b);' 'g(c - (b + a));'
rewrites 'g(a * b / c);' 'g((b + a) / c);'
rewrites 'g(a * b - c);' 'g(b + a - c);'
rewrites 'g(a * TWO);' 'g(TWO + a);'
rewrites 'g(TWO * a);' 'g(a + TWO);'
rewrites 'g(0xe*a);' 'g(a+0xe);'
rewrites 'g(a*0xe);' 'g(0xe +a);'
rewrites 'g(a++*b);' 'g(b+a++);'
rewrites 'g(++a*b);' 'g(b+ ++a);'
rewrites 'int k = a * b, m = k;' 'int k = b + a, m = k;'
rewrites 'n = (long)(a * b);' 'n = (long)(b + a);'
rewrites 'return(a)*b;' 'return b+(a);'

rule '("<" a b) -> ("<=" a b)'
rewrites 'if (3<a) g(1);' 'if (3<=a) g(1);'
rewrites 'if (!(a < b)) g(1);' 'if (!(a <= b)) g(1);'
rewrites "g(a < '\\xff');" "g(a <= '\\xff');"
rule '("||" a b) -> ("&&" a b)'
for level in -O0 -O2; do
    FLAGS=("$level")
    rewrites $'if (a && g(b) || // why\n    c) g(1);' $'if (a && g(b) && // why\n    c) g(1);'
    rewrites 'if (c || a && b) g(1);' 'if (c && (a && b)) g(1);'
    rewrites 'if (a < b || c > 1) g(1);' 'if (a < b && c > 1) g(1);'
done
FLAGS=()

rule '("function_call" ("identifier" "h") as f a b) -> ("function_call" f b a)'
rewrites 'h( a ,  (b, c) );' 'h( (b, c) ,  a );'
rule '("function_call" ("identifier" "h") a b) -> ("," a b)'
rewrites 'g(h(a, b));' 'g((a, b));'
rewrites 'h(a, /* one */ b /* two */);' 'a, /* one */ b /* two */;'
rewrites $'  h(a, // one\n    b);' $'  a, // one\n  b;'
rule '("identifier" "k") -> ("identifier" {"renamed"})'
rewrites 'int k = a; g(k * k);' 'int renamed = a; g(renamed * renamed);'
rewrites $'int k; g(k * (a\n#if 1\n + b\n#else\n c\n#endif\n));' \
    $'int renamed; g(renamed * (a\n#if 1\n + b\n#else\n c\n#endif\n));'
rule '("integer_constant" "7") -> ("unary-" ("integer_constant" {1}))'
rewrites 'p[7] = g(a)-7;' 'p[-1] = g(a)- -1;'
rule '("==" p ("integer_constant" "0")) -> ("!" p)'
rewrites 'if (p == NULL) g(1);' 'if (!p) g(1);'
rule '("-=" a b) -> ("=" {clone_ast(a)} ("-" {clone_ast(a)} {clone_ast(b)}))'
rewrites 'p[TWO] -= 0x10;' 'p[TWO] = p[TWO] - 0x10;'

rule '("if" c s...) -> ("if" ("!" c) s...)'
rewrites 'if (a<b)  BOTH();' 'if (!(a<b))  BOTH();'
rewrites $'if (p) {\n#if 0\n g(1);\n#endif\n}' $'if (!p) {\n#if 0\n g(1);\n#endif\n}'
rule '("if" p ("expression_statement" ("function_call" ("identifier" "free") p)) as s) -> s'
rewrites $'  if (p) // why\n    free(p);' $'  // why\n  free(p);'
rule '("if" c a b) -> ("if" ("!" c) b a)'
rewrites 'if (a) g(1); else if (b) g(2);' 'if (!a) { if (b) g(2); } else g(1);'
rewrites 'if (a) ONCE(); else g(2);' 'if (!a) g(2); else ONCE();'
rule '("return" ("identifier" "b")) as s -> ("if" ("identifier" {"c"}) s)'
rewrites 'if (a) return b; else g(1);' $'if (a) { if (c)\n    return b; } else g(1);'
rule '("while" c s) -> ("for" ("empty") c ("empty") s)'
rewrites 'while (a--) { g(a); }' 'for (; a--;) { g(a); }'
rule '("for" i c ("empty") s) -> ("compound_statement" i ("while" c s))'
rewrites 'for (int i = a; i--;) { g(i); }' $'{\n    int i = a;\n    while (i--) { g(i); }\n}'
rule '("expression_statement" ("function_call" *)) -> ("empty")'
rewrites 'int i, k; if (a) g(SUM(a, TWO)); else b++;' 'int i, k; if (a) ; else b++;'
rewrites $'#define WORD(x) "a"\nfree(WORD(a) "b");' $'#define WORD(x) "a"\n;'

# Print rules take part, and know the match. The program's operator rules do not.
# shellcheck disable=SC2016
rule 'mark: ("%" a b) as e -> ("marked" e)' \
    'print rules { ("marked" e) -> q{/* $rulename $location */ $e + 0} }'
rewrites 'g(-(a % b) * c);' 'g(-(/* mark input.c:17:7 */ (a % b) + 0) * c);'
rule '("-=" a b) -> ("=" a ("*" a b))' 'operators { left "*"; left "+"; }'
rewrites 'a -= b + c;' 'a = a * (b + c);'
