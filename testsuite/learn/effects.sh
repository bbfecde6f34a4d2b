#!/bin/bash
# What a callee in another file allocates, closes, locks, keeps, writes and ends.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

test_project memory default
test_project handles default
test_project locks default
test_project values default
test_project shapes default
test_project programs default
