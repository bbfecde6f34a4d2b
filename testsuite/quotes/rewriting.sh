#!/bin/bash
# Patches of rules with quotes, and where they are refused.
# shellcheck disable=SC2016,SC1091
. "$ASTL_TESTLIB"
. "$ROOT/testsuite/rewrite/inputs/patches.sh"

rule 'plain_free: `if ($p) free($p);` -> `free($p);`'
rewrites 'if (p) free(p);' 'free(p);'
rewrites $'if (p != NULL) {\n    free(p);\n}' 'free(p);'
rewrites 'if (a) if (NULL != q) { free(q); } g(1);' 'if (a) free(q); g(1);'
rewrites 'if (p /* may be null */) free(p);' 'free(p /* may be null */);'
refuses 'if (p) free((void *)p);' 'cast'
refuses $'if (p) {\n#ifndef KEEP\nfree(p);\n#endif\n}' 'directive'
refuses 'if (p) { NOTHING(1); free(p); }' 'statements'
refuses $'#define FREE(x) free(x)\nif (p) FREE(p);' 'macro'
refuses $'#define FREE(x) free(x)\nif (p) FREE(SAME(p));' 'macro'
refuses $'#define FREE(x) if (x) free(x)\nFREE(p);' 'macro'

rule '`g(sizeof($p))` -> `g(sizeof(*$p))`'
rewrites 'g(sizeof(p));' 'g(sizeof(*p));'
rewrites 'g(sizeof q);' 'g(sizeof *q);'
rewrites 'g(sizeof(p + TWO));' 'g(sizeof(*(p + TWO)));'

rule '`sizeof(*$_)` -> `sizeof(int)`'
rewrites 'g(a + 2 * sizeof *p);' 'g(a + 2 * sizeof(int));'

rule '`h($x * sizeof($T), 1)` -> `h($x, sizeof($T *))`'
rewrites 'h(sizeof(struct s) * (a + FOUR), 1);' 'h((a + FOUR), sizeof(struct s *));'

rule '`SUM($x, $y)` -> `$x + $y`'
rewrites 'g(2 * SUM(a, b << 1));' 'g(2 * (a + (b << 1)));'
refuses 'g(SAME(SUM(a, b)));' 'macro'

rule '`ONCE();` -> `{ g(1); g(2); }`'
rewrites 'ONCE();' $'{\n    g(1);\n    g(2);\n}'

rule '`FOUR` -> `(TWO + TWO)`'
rewrites 'g(a * FOUR);' 'g(a * (TWO + TWO));'
rewrites 'g(FOUR + 1);' 'g((TWO + TWO) + 1);'

rule '`$x * 2` -> `$x << 1`'
rewrites 'g(2 * a + b);' 'g((a << 1) + b);'
refuses 'g(a * TWO);' 'number'
refuses 'g(a * 2UL);' 'another type'
refuses 'g(OPEN_B * 2);' 'macro'

rule '`$x == 0` -> `$x <= 0`'
rewrites 'g(0 == a);' 'g(a <= 0);'
rewrites 'g(!a + 1);' 'g((a <= 0) + 1);'

rule '`$p != NULL` -> `$p`'
rewrites 'if (p != NULL && q) g(1);' 'if (p && q) g(1);'
expect_no_match messages 'has none'

rule '`$x < $y ? $x : $y` -> `h($x, $y)`'
rewrites 'g(a < b ? a : b);' 'g(h(a, b));'

rule '`h($x, $y)` -> `($x && $y) || g($x)`'
rewrites 'c = h(a, b | c);' 'c = (a && b | c) || g(a);'

rule '`h($first, $rest...)` -> `h($rest..., $first)`'
rewrites 'h(TWO, sizeof a);' 'h(sizeof a, TWO);'

rule '`if (!$c) $s else $t` -> `if ($c) $t else $s`'
rewrites 'if (a == 0) g(TWO); else { ONCE(); }' 'if (a) { ONCE(); } else g(TWO);'

rule '`{ $before... $v = $e; return $v; }` -> `{ $before... return $e; }`'
rewrites $'if (a) {\n    g(1);\n    b = g(TWO);\n    return b;\n}' $'if (a) {\n    g(1);\n    return g(TWO);\n}'

rule '`$T $v = g($x);` -> `$T $v = h($x, 0);`'
rewrites 'register const long k = g(a);' 'register const long k = h(a, 0);'

rule '`int $v = $e;` -> `long $v = $e;`'
rewrites 'int k = TWO;' 'long k = TWO;'
refuses 'static int k = 1;' 'more than a type'

rule '`$v = g($x)` -> `$v = h($x, 0)`'
rewrites 'int k = g(a); k = g(b);' 'int k = g(a); k = h(b, 0);'
