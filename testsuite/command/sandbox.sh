#!/bin/bash
# What the sandbox keeps from rules, in a compile and in the command.
. "$ASTL_TESTLIB"

echo 'int n;' >a.c
echo 'sub main { println(open("made", "w"), "text"); }' >writes.ast
echo 'sub main { parse("a.c"); }' >parses.ast
echo 'sub main { println(exists env{"SECRET"}, defined(getline(stdin))); }' >reads.ast
export SECRET=1

run astl_gcc -fplugin-arg-astl-{rules=writes,sandbox} -c a.c
expect_status 1
expect_match "$ERR" "writes.ast:1:.*'open' is not available in the sandbox"
run "$ASTL" run --sandbox writes.ast
expect_status 1
check "nothing was written" test ! -e made
run "$ASTL" run --sandbox parses.ast
expect_match "$ERR" "'parse' is not available in the sandbox"

run astl_gcc -fplugin-arg-astl-rules=reads -c a.c <<<line
expect_lines "$OUT" 11
run astl_gcc -fplugin-arg-astl-{rules=reads,sandbox} -c a.c <<<line
expect_lines "$OUT" 00
run "$ASTL" run --sandbox reads.ast <<<line
expect_lines "$OUT" 00
