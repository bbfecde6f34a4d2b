#!/bin/bash
# Rules that would never end, or would take all memory, and text that is nested too deeply.
. "$ASTL_TESTLIB"

echo 'int f(void) { return 1; }' >a.c
printf '%s\n' 'sub spin { while (true) { len("a"); } }' \
    'attribution rules { ("return" value) -> { spin(); } }' >loop.ast
run astl_gcc -fplugin-arg-astl-rules=loop -c a.c
expect_status 1
expect_match "$ERR" '^loop.ast:1:[0-9]+: error: an attribution rule takes more steps than the limit of 50[0-9]{7}'
expect_match "$ERR" '^loop.ast:2:[0-9]+: note: called from an attribution rule'
check "no object is left" test ! -e a.o
run "$ASTL" check --rules loop a.c
expect_status 2
expect_match "$ERR" 'more steps than the limit'

# A loop without calls, calls without a loop, and few rounds that do much.
for body in 'var n = 0; while (n < 1) { n = n * 2 * 2 * 2 * 2; }' \
    'var f; f = sub (n) { if (n > 0) { f(n - 1); f(n - 1); } }; f(100);' \
    'var s = "ab" x 500000; while (true) { s & "!"; }'; do
    echo "sub main { $body }" >endless.ast
    run "$ASTL" run --sandbox endless.ast
    expect_status 1
    expect_match "$ERR" "^endless.ast:1:.*'main' takes more steps than the limit of 500000000"
done

# Outside the sandbox, a script may take more.
echo 'sub main { var s = "ab" x 50000; var n = 0; while (++n < 50000) { s & "!"; } }' >long.ast
run "$ASTL" run --sandbox long.ast
expect_status 1
run "$ASTL" run long.ast
expect_status 0

# too_deep BEFORE OPENING MESSAGE
too_deep() {
    python3 -c 'import sys; print(sys.argv[1], sys.argv[2] * 100000, "1` }")' "$1" "$2" >deep.ast
    run "$ASTL" run deep.ast
    expect_status 1
    expect_match "$ERR" "^deep.ast:1:[0-9]+: error: .*$3"
}
for opening in '(' '[' '- ' 'if (1) {' 'sub {'; do
    too_deep 'sub main {' "$opening" 'deeper than the limit of 2000'
done
too_deep 'attribution rules {' '("a" ' 'deeper than the limit of 2000'
too_deep 'attribution rules { `' '(' 'more tokens than the limit of 500'
run "$ASTL" grep "$(printf '(%.0s' {1..200})f()$(printf ')%.0s' {1..200})" a.c
expect_status 2
expect_match "$ERR" 'limit of 200'
