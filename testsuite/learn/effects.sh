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

expect_match memory/report '^Learnt [0-9]+ functions and 0 function pointers from 3 units'
expect_listed handles/report 'handle: acquired by' link_open make_channel make_ends open_log open_text
expect_listed memory/report 'memory: acquired by' \
    get_far get_into kept_in_a_member must_get note_fill note_new regrow
expect_match values/report ' die \(4\), die_far \(1\)'
