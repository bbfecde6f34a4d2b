#!/bin/bash
# Where a patch might be wrong there is none, and a note says why.
. "$ASTL_TESTLIB"
# shellcheck source=testsuite/rewrite/inputs/patches.sh
. "$TESTDIR/inputs/patches.sh"

rule '("+" a b) -> ("*" a b)'
refuses 'g(SUM(a, b));' 'macro'
refuses 'g(SAME(a + b));' 'macro'
refuses 'g(CLOSED);' 'macro'
refuses 'g(a + OPEN);' 'macro'
refuses 'g(a - OPEN_B);' 'macro'
refuses 'g(a + 1 + 2);' 'folded'
refuses 'g(1 + (a + 2));' 'folded'
refuses 'g(CLOSED + 2);' 'folded'
refuses 'g(a - -b);' 'folded'
refuses $'g(a\n#if 1\n + b\n#else\n - b\n#endif\n);' 'directive'
FLAGS=(-ftrack-macro-expansion=0)
refuses 'g(SUM(a, b));' 'macro'
refuses 'g(SAME(a + b));' 'macro'
FLAGS=()

rule '("*" a b) -> ("/" a b)'
refuses 'g(a * OPEN_B);' 'macro'
refuses 'g(a * GONE);' 'macro'
refuses 'g(a * SAME(b + c));' 'macro'
refuses 'g(a + a);' 'folded'

rule '("=" a b) -> ("+=" a b)'
refuses 'a = BOTH();' 'macro here is not an operand'

# The rule has seen a value, and the text has a name.
rule '("*" a ("integer_constant" "2")) -> ("+" a a)'
rewrites 'g(a * 2);' 'g(a + a);'
refuses 'g(a * TWO);' 'macro'
rule '("integer_constant" "4") -> ("integer_constant" {5})'
refuses 'g(FOUR);' 'folded'
refuses 'g(sizeof a);' 'folded'
rule '("identifier" "b") in ("function_call" *) and in ("if" ("<" l r) s) -> r'
refuses 'if (a < TWO) g(b);' 'constant from outside'

# Text that left nothing in the tree must not be lost.
rule '("if" c ("compound_statement" s)) -> s'
rewrites 'if (p) { free(p); }' 'free(p);'
refuses 'if (p) { NOTHING(p); free(p); }' 'statements'
refuses $'if (p) {\n#ifdef DEBUG\n g(1);\n#endif\n free(p); }' '(directive|statements)'
rule '("while" c s) -> ("while" c ("compound_statement" s))'
refuses 'while (a--) BOTH();' 'moved safely'
rule '("declaration" d) in ("compound_statement" *) -> ("empty")'
refuses 'int i, k = 0;' 'shares its text'

rule '("function_call" *) -> ("break")'
refuses 'a = g(1);' 'no expression'
rule '("declaration" d e) -> ("declaration" d ("unary-" e))'
refuses 'int k[2] = {1, 2};' 'no expression'
rule '("expression_statement" e) -> e'
refuses 'g(1);' 'expression in the place of a statement'
rule '("%" a b) as e -> e'
refuses 'g(a % b);' 'changes nothing'

rule '("%" a b) -> ("/" a b)'
check "the outer match wins" fix_gives 'g(a % b % c);' 'g(a % b / c);' 'overlaps another'
FLAGS=(-fpreprocessed)
PRELUDE='int f(int a, int b) {'
write_body() {
    printf '%s\n%s }\n' "$PRELUDE" "$1" >"$2"
}
refuses 'return a % b;' 'preprocessed'
