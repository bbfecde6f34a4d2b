#!/bin/bash
# In a sandbox, `open` fails and `env` is empty.
. "$ASTL_TESTLIB"

echo 'int a;' >a.c
echo 'sub main { println(exists env.ASTL_TESTLIB); println(open("made", "w"), "text"); }' >reach.ast

run astl_gcc -fplugin-arg-astl-rules=reach.ast -fplugin-arg-astl-sandbox -fsyntax-only a.c
expect_status 1
expect_lines "$OUT" 0
expect_match "$ERR" "'open' is not available in the sandbox"
check "no file is made" test ! -e made

run astl_gcc -fplugin-arg-astl-rules=reach.ast -fsyntax-only a.c
expect_lines "$OUT" 1
expect_lines made text
