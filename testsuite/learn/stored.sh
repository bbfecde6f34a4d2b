#!/bin/bash
# Summaries that users have stored must open in every later release. inputs/stored/summaries-1 was
# learnt from library.c beside it. Never make it again; add that of a new format beside it.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

[[ $POINTER_BITS == 64 ]] || unsupported "the file is for 64-bit pointers"
enter_project stored
run astl_gcc -fplugin-arg-astl-rules=default -fplugin-arg-astl-summaries=summaries-1 -c user.c
expect_status 0
expect_marked 'a compile' "$ERR"
run "$ASTL" check --rules default --summaries summaries-1 user.c
expect_status 1
expect_marked check "$OUT"
