#!/bin/bash
# Calls through function pointers, virtual calls, and the names of C++.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

test_project pointers default
test_project classes default
