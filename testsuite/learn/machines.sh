#!/bin/bash
# The machines and declarations of users work behind wrappers in other files.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

test_project machines tickets,valves,sql
test_project examples examples/cursor,examples/interrupts,examples/transaction
test_project taint taint
test_project declared project
