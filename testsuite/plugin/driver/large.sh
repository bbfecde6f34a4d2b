#!/bin/bash
# Deep expressions and wide switches overflow no stack.
. "$ASTL_TESTLIB"

cat >count.ast <<'RULES'
import sm;
state machine needs_the_graph: local (idle) {}
attribution rules {
   ("translation_unit" *) as unit -> { unit.count = 0; }
   ("identifier" "x") -> { ++root.count; }
}
sub main { println(root.count, " ", len(graph.nodes) > 3); }
RULES

{
    echo 'double sum(double x) { return 1.5'
    printf ' + x%.0s\n' {1..50000}
    echo '; }'
} >sum.c
run astl_gcc -fsyntax-only -fplugin-arg-astl-rules=count.ast sum.c
expect_status 0
expect_lines "$OUT" "50001 1"

{
    echo 'int pick(int x) { switch (x) {'
    printf 'case %d: return x;\n' {1..20000}
    echo '} return 0; }'
} >switch.c
run astl_gcc -fsyntax-only -fplugin-arg-astl-rules=count.ast switch.c
expect_status 0
expect_lines "$OUT" "20002 1"
