#!/bin/bash
# `astl list`
. "$ASTL_TESTLIB"

run "$ASTL" list
expect_status 0
expect_match "$OUT" '^lock.ast \(in default.ast\)$'
expect_match "$OUT" '^taint.ast$'
expect_match "$OUT" '^  lock-held +CWE-667 +A function returns'
awk '/^  / { print $1 }' "$OUT" | sort >listed
grep -ho '^finding "[^"]*"' "$ROOT"/rules/*.ast | cut -d '"' -f 2 | sort >declared
check "each shipped id is listed" test -z "$(comm -13 listed declared)"
while read -r heading _; do
    check "$heading is no library" test -f "$ROOT/rules/$heading"
done < <(grep '^[^ ]' "$OUT")
check "none is listed twice" test -z "$(uniq -d listed)"

cat >team.ast <<'END'
finding "described" {cwe -> 40 + 2, summary -> "Says %s" & ".", owner -> "storage"};
abstract state machine base { at exit -> { err("inherited"); } }
state machine loud: base (a) {}
state machine quiet (a) {}
sub main { warning("literal", null, "text"); println("ran"); }
transformation rules { swap: ("+" a b) -> ("+" b a) }
END
run "$ASTL" list --rules team
expect_lines "$OUT" team.ast '  described  CWE-42    Says %s.' '  loud' '  literal' '  swap'
run "$ASTL" list --rules team described loud
expect_lines "$OUT" 'described (team.ast:1, CWE-42)' '    Says %s.' '    owner: storage' 'loud (team.ast:3)'

run "$ASTL" list --rules team lound
expect_status 2
expect_match "$ERR" "did you mean 'loud'"
echo 'finding "a" {cwe -> 1 div 0};' >broken.ast
run "$ASTL" list --rules broken
expect_status 2
expect_match "$ERR" 'broken.ast:1:.*division by zero'
