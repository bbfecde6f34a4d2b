#!/bin/bash
# The other options of astl check hold with --learn.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

make_project project
git init -q .
git add .
git -c user.name=test -c user.email=test@example.org commit -qm start

learn_and_check() {
    run "$ASTL" check --rules memory --learn heap.c other.c use.c "$@"
}

learn_and_check --sarif out.sarif
expect_status 1
jq -r '.runs[0].results[] | .ruleId, .locations[0].physicalLocation.artifactLocation.uri' out.sarif >results
expect_lines results use-after-free use.c
jq -r '.runs[0].results[].codeFlows[].threadFlows[].locations[].location.message.text' out.sarif >steps
expect_match steps "'drop'.*heap\.c"
learn_and_check
expect_match "$OUT" "^use\.c:3:.*'drop'.*heap\.c"

learn_and_check --exclude use.c
expect_findings 0
# A file whose findings are not wanted still tells what its functions do.
learn_and_check --exclude heap.c
expect_findings 1 'use.c:4 use-after-free'
learn_and_check --disable use-after-free
expect_findings 0
learn_and_check --no-cache
expect_findings 1 'use.c:4 use-after-free'

learn_and_check --trace use.c:4
cat "$OUT" "$ERR" >trace
expect_match trace 'released'
expect_match trace 'astl:use-after-free'

learn_and_check --diff HEAD
expect_findings 0
sed -i 's/drop(p);/drop( p );/' use.c
learn_and_check --diff HEAD
expect_findings 1 'use.c:4 use-after-free'

sed -i 's|return \*p;|& // astl-ignore: use-after-free|' use.c
learn_and_check --unused-ignores
expect_findings 0
sed -i 's/free(block);//' heap.c
learn_and_check --unused-ignores
expect_findings 1 'use.c:4 unused-ignore'
git checkout -q .

echo 'void free(void *); void twice(void *p) { free(p); free(p); }' >>other.c
run "$ASTL" check --rules memory heap.c other.c use.c --write-baseline plain.baseline
learn_and_check --baseline plain.baseline
expect_findings 1 'use.c:4 use-after-free'
expect_match "$ERR" '1 in the baseline'
learn_and_check --write-baseline learnt.baseline
learn_and_check --baseline learnt.baseline
expect_findings 0
"$ASTL" learn --rules memory --out astl.summaries heap.c >report
run astl_gcc -fplugin-arg-astl-{rules=memory,summaries=astl.summaries,baseline=learnt.baseline} -c use.c
expect_lines "$ERR"

# A unit that does not compile is named, and the others are still learnt and checked.
echo 'int broken(' >other.c
for _ in first cached; do
    learn_and_check
    expect_findings 2 'use.c:4 use-after-free'
    expect_match "$ERR" 'other\.c'
done
run "$ASTL" learn --rules memory --out partial heap.c other.c
expect_status 2
expect_match "$ERR" 'other\.c'
git checkout -q .

for option in --whole-program --summaries=astl.summaries; do
    learn_and_check $option
    expect_status 2
    expect_match "$ERR" "error: .*${option%=*}"
done
run "$ASTL" learn --rules memory --out absent/astl.summaries heap.c
expect_status 2
expect_match "$ERR" 'absent/astl\.summaries'
run "$ASTL" learn --rules memory
expect_status 2
