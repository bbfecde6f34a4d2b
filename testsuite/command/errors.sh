#!/bin/bash
# The whole text of errors in rules: place, source line, caret and call stack.
. "$ASTL_TESTLIB"

printf '%s\n' 'import helper;' 'sub main {' '    println("before");' '    half("one");' '}' >top.ast
printf '%s\n' 'sub half(n) { return divide(n); }' $'sub divide(n) {\t"é"; return n div 2; }' >helper.ast
run "$ASTL" run top.ast
expect_status 1
expect_lines "$OUT" before
expect_lines "$ERR" \
    'helper.ast:2:31: error: "one" is not an integer' \
    '    2 | sub divide(n) { "é"; return n div 2; }' \
    '      |                               ^' \
    "helper.ast:1:22: note: called from 'half'" \
    "top.ast:4:5: note: called from 'main'"

# A syntax error stops the program before it starts.
printf '%s\n' 'sub main { println("never"); }' 'sub f { return 1 + ; }' >syntax.ast
run "$ASTL" run syntax.ast
expect_status 1
expect_lines "$OUT"
expect_lines "$ERR" \
    "syntax.ast:2:20: error: expected an expression, found ';'" \
    '    2 | sub f { return 1 + ; }' \
    '      |                    ^'

# Rules are part of the stack.
printf '%s\n' 'sub broken { assert(false); }' 'attribution rules walk { ("n") -> { broken(); } }' \
    'sub main { walk(<("n")>); }' >rule.ast
run "$ASTL" run rule.ast
expect_match "$ERR" '^rule\.ast:2:37: note: called from an attribution rule$'
expect_match "$ERR" "^rule\.ast:3:12: note: called from 'main'$"

# A long stack shows both of its ends.
printf '%s\n' 'sub dive { dive(); }' 'sub main { dive(); }' >endless.ast
run "$ASTL" run endless.ast
expect_status 1
expect_match "$ERR" 'calls not shown'
expect_match "$ERR" "called from 'main'"
check "the message is short" test "$(wc -l <"$ERR")" -lt 40

# Nesting beyond the parser's limit is an error, not a crash.
for opening in '(' '[' '-(' 'sub { ' '1 + ' 'f('; do
    { printf 'sub main { '; yes -- "$opening" | head -n 100000 || true; printf '1; }'; } >deep.ast
    run "$ASTL" run deep.ast
    expect_status 1
    expect_match "$ERR" '^deep\.ast:[0-9]+:[0-9]+: error: .*(deep|nest)'
done

run "$ASTL" run absent.ast
expect_status 1
expect_match "$ERR" "cannot find the rule file 'absent\.ast'; searched the current directory"

# The same finding is shown once, and its note goes with it.
echo 'sub main { foreach n in ([1, 2]) { warning("id", null, "text"); note(null, n); } }' >twice.ast
run "$ASTL" run twice.ast
expect_status 0
expect_lines "$ERR" 'astl: warning: text [astl:id]' 'astl: note: 1'
