#!/bin/bash
# A mistake in a tracking machine is an error in the rule, with its place.
. "$ASTL_TESTLIB"

echo 'void g(int *); void f(int *p) { g(p); *p = 0; }' >unit.c

fails_with() {
    printf '%s\n' "$1" >rule.ast
    run astl_gcc -fplugin-arg-astl-rules=rule.ast -c unit.c
    expect_status 1
    expect_match "$ERR" "$2"
    expect_no_match "$ERR" 'internal compiler error'
}

fails_with 'sub main { tracked_value(); }' "rule.ast:1:12: error: 'tracked_value' can be used only in"
fails_with 'state machine m: value_tracker (a) { at dereference where split_path(tracked_value(), "==", 0) -> create {} }' \
    "rule.ast:1:.*'split_path' can be used only at 'call' and 'rtn'"
fails_with 'state machine m: value_tracker (a) { at call where surely(node.astnode[1], "=", 0) -> create {} }' \
    'rule.ast:1:.*must be one of == != < <= > >=, not "="'
fails_with 'state machine m: value_tracker (a) { sub signature(call, has_body) { return "?"; } at call -> create {} }' \
    "no valid signature for 'g'"
fails_with 'state machine m: value_tracker (a) { at call -> create { other_exits(); } }' \
    "rule.ast:1:.*'other_exits' can be used only at 'exit'"
