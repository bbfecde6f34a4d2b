#!/bin/bash
# `astl grep` and `astl fix` read code alike: what the one finds, the other can patch.
# shellcheck disable=SC2016
. "$ASTL_TESTLIB"

# agree FILE PATTERN RULE BEFORE AFTER
agree() {
    local head='int g(long), h(int, int); int f(int a, int b, int c, void *p) { return'
    echo "$head $4; }" >"$1"
    echo "transformation rules { $3 }" >rule.ast
    run "$ASTL" grep "$2" "$1"
    expect_status 0
    run "$ASTL" fix --rules rule.ast "$1" -- -w
    expect_lines "$1" "$head $5; }"
}

agree a.cc 'g($x)' '`g($x)` -> `h($x, 0)`' 'g(*static_cast<int *>(p))' 'h(*static_cast<int *>(p), 0)'
agree a.cc '$x < $y' '("<" l r) -> ("<=" l r)' \
    'static_cast<char>(a) < g(b)' 'static_cast<char>(a) <= g(b)'
agree a.cc 'g($x)' '`g($x)` -> `2 * $x`' 'g(static_cast<long>(a))' '2 * static_cast<long>(a)'
agree a.cc '$x * $y' '("*" l r) -> ("/" l r)' 'double(a) * g(b)' 'double(a) / g(b)'

# This looks like a call of a template, and needs its parentheses.
agree a.c 'g($x)' '`g($x)` -> `2 * $x`' 'g(a < b > (c))' '2 * (a < b > (c))'
