#!/bin/bash
# Pairs that are inferred from how a library without source is used.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

test_project pairs default
