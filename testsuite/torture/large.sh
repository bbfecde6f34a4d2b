#!/bin/bash
# Huge functions get through every shipped rule. Work that grew with the cube of their size, or
# printing that grew with its square, would take many minutes and so end at the suite's timeout.
. "$ASTL_TESTLIB"

SHIPPED=default,taint,bugprone,power-of-ten
VISIT=$ROOT/scripts/measuring/torture/visit.ast

# passes FILE RULES
passes() {
    run astl_gcc -fsyntax-only -fno-diagnostics-show-caret -fplugin-arg-astl-rules="$2" "$1"
    expect_status 0
}

{
    echo 'double sum(double x) { return 1.5'
    printf ' + x%.0s\n' {1..50000}
    echo '; }'
} >sum.c
passes sum.c "$SHIPPED,$VISIT"
check "every term is visited" test "$(grep -c '^+ ' "$OUT")" -ge 50000
expect_no_match "$ERR" 'skipped'

{
    echo 'int pick(int x) { int *none = 0; switch (x) {'
    seq 20000 | sed 's/.*/case &: return x + 1;/'
    echo '} return *none; }'
} >switch.c
passes switch.c "$SHIPPED,$VISIT"
expect_match "$OUT" '^conditional_fork 20001 '
expect_match "$OUT" '^[[:blank:]]*case 20000:$'
expect_match "$ERR" '^switch.c:20002:.*astl:null-deref'

{
    echo 'void fill(int *); void locals(void) {'
    seq 5000 | sed 's/.*/int v& = 0; fill(\&v&);/'
    echo '}'
} >locals.c
passes locals.c "$SHIPPED"
expect_match "$ERR" "skipped 'locals', which takes more than the budget"
