#!/bin/bash
# The tracker's ranges agree with plain arithmetic, and a join of two paths covers both.
. "$ASTL_TESTLIB"

# The parts of the core that these never call are left out, with their references.
flags=(-O1 -D_XOPEN_SOURCE=700 -ffunction-sections -I"$ROOT/astl-core")
"$NATIVE_GCC" "${flags[@]}" -c "$ROOT"/astl-core/{track/domain/*,base/{base,blocks,map,memory}}.c
for name in ranges joins; do
    "$NATIVE_GCC" "${flags[@]}" -Wl,--gc-sections -o $name "$TESTDIR/inputs/$name.c" ./*.o
done

run ./ranges 1 20000
expect_status 0
expect_lines "$OUT" 20000

run ./joins 1 300000
expect_status 0
expect_match "$OUT" '^[0-9]{4,} covered, [0-9]{4,} joined$'
