#!/bin/bash
# The plugin's own blocks are aligned, never overlap, and keep their contents.
. "$ASTL_TESTLIB"

"$GCC" -O1 -I"$ROOT/astl-core" -o shuffle "$TESTDIR/inputs/blocks.c" "$ROOT/astl-core/system/blocks.c"
run ./shuffle
expect_status 0
expect_lines "$OUT" 20000
