#!/bin/bash
# The plugin's own blocks are aligned, never overlap, and keep their contents.
. "$ASTL_TESTLIB"

"$NATIVE_GCC" -O1 -I"$ROOT/astl-core" -o shuffle "$TESTDIR/inputs/blocks.c" "$ROOT/astl-core/base/blocks.c"
run ./shuffle 20000
expect_status 0
expect_lines "$OUT" 20000

# There is no room for a whole region.
run bash -c 'ulimit -v 24000 && ./shuffle 100'
expect_status 0
expect_lines "$OUT" 100
