#!/bin/bash
# Each command takes from astl.conf what concerns it, and passes over the rest.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
echo 'import default;' >team.ast
echo '# astl baseline 1' >known
cat >astl.conf <<'END'
rules = team.ast
build = build
learn = on
baseline = known
disable = double-free
error = use-after-free
sarif = report.sarif
html = report.html
jobs = 1
END
top=$(pwd -P)
"$ASTL" flags >at-top
cd src || exit
run "$ASTL" flags
expect_status 0
expect_same "$OUT" ../at-top
expect_match "$OUT" "astl-baseline=$top/known"
expect_no_match "$OUT" 'astl-(sarif|summaries|learn)'
read -ra flags <"$OUT"
run "$GCC" "${flags[@]}" -I../include -fsyntax-only a.c
expect_status 1
expect_match "$ERR" 'error: .*astl:use-after-free'
expect_no_match "$ERR" double-free
run "$ASTL" flags --no-config
expect_no_match "$OUT" 'team|known'

# The plugin never reads the file.
run astl_gcc -I../include -w -fsyntax-only a.c
expect_lines "$ERR"

touch ../learnt mine
printf 'summaries = learnt\nsarif = results/\n' >>../astl.conf
run "$ASTL" flags
expect_match "$OUT" " -fplugin-arg-astl-summaries=$top/learnt( |\$)"
expect_match "$OUT" " -fplugin-arg-astl-sarif=$top/results/( |\$)"
run "$ASTL" flags --summaries mine
expect_match "$OUT" " -fplugin-arg-astl-summaries=$top/src/mine( |\$)"
run "$ASTL" flags --summaries missing
expect_status 2
expect_match "$ERR" "cannot read 'missing'"

# shellcheck disable=SC2016
pattern='free($p)'
run "$ASTL" grep -l "$pattern" b.c
expect_status 0
expect_match "$OUT" 'b\.c$'
expect_no_match "$OUT" 'a\.c'
run "$ASTL" grep "$pattern" b.c --
expect_status 1
run "$ASTL" dump tree b.c:3
expect_match "$OUT" free

# A sample is tested with its own rules, whatever the project has disabled.
echo 'import default;' >sample.ast
echo 'void free(void *); void f(int *p) { free(p); free(p); } // astl-expect: double-free' >sample.c
run "$ASTL" test sample.ast
expect_status 0

# Every long option of every command is a key.
for command in $("$ASTL" --help | sed -nE 's/^  astl ([a-z]+) .*/\1/p'); do
    "$ASTL" "$command" --help | sed -nE 's/^  --([a-z-]+) .*/\1 = 1/p'
done | grep -v no-config >astl.conf
expect_match astl.conf '^werror'
run "$ASTL" list --no-rules --no-trace
expect_status 0
expect_lines "$ERR"
