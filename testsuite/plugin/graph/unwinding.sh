#!/bin/bash
# An exception runs destructors on its way out, and stops at a handler.
. "$ASTL_TESTLIB"

for level in -O0 -O2; do
    run astl_gxx "$level" -fplugin-arg-astl-rules="$TESTDIR/inputs/paths.ast" \
        -S -o unwinding.s "$TESTDIR/inputs/unwinding.cc"
    expect_status 0
    expect_match "$OUT" '^cleans_up: \{ var:guard \[bad\]t fail\(\) [^(]+\(\) \} unwind$'
    expect_match "$OUT" '^cleans_up: \{ var:guard \[bad\]f [^(]+\(\) \}$'
    expect_match "$OUT" '^catches: fail\(\) .*report\(\)'
done
