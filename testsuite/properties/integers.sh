#!/bin/bash
# The interpreter's arithmetic on words agrees with GMP's, for seeded pairs near the boundaries.
. "$ASTL_TESTLIB"

"$NATIVE_GCC" -o generate "$TESTDIR/inputs/integers.c" -lgmp
./generate 1 3000 >cases.ast
run "$ASTL" run cases.ast
expect_status 0
expect_lines "$OUT" 3000
