#!/bin/bash
# The demo shows its finding, and fails without one.
. "$ASTL_TESTLIB"

mkdir demo
cp "$ROOT/demo/jobs.c" demo
run "$ROOT/scripts/demo.sh"
expect_status 0
expect_match "$OUT" '^demo/jobs\.c:26:9: warning: .*\[astl:lock-held\]'

sed -i 's/return NULL;/{ pthread_mutex_unlock(\&jobs->lock); & }/' demo/jobs.c
run "$ROOT/scripts/demo.sh"
expect_status 1
expect_match "$ERR" 'The demo failed'
