#!/bin/bash
# Each command that --help lists has help of its own, with an example.
. "$ASTL_TESTLIB"

run "$ASTL" --help
expect_match "$OUT" '^  astl check '
mapfile -t names < <(sed -nE 's/^  astl ([a-z]+) .*/\1/p' "$OUT")
for name in "${names[@]}"; do
    run "$ASTL" "$name" --help
    expect_status 0
    expect_match "$OUT" "^usage: astl $name "
    expect_match "$OUT" '^Examples?:'
done

echo 'sub main { println(args); }' >echo.ast
run "$ASTL" run echo.ast --help
expect_lines "$OUT" --help
