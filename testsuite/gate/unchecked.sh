#!/bin/bash
# astl gate never passes on code that was not checked.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
echo 'import lock;' >inner.ast
echo 'import inner;' >own.ast
commit rules
database "$PWD" src/queue.c src/size.c
compile() {
    astl_gcc -fplugin-arg-astl-{rules=own,sarif=build/results/} -w -S -o /dev/null "$@" 2>/dev/null || true
}
build() {
    git checkout -q .
    compile src/queue.c
    compile src/size.c
}
# expect_unchecked RE [OPTION...]
expect_unchecked() {
    run "$ASTL" gate -p build --baseline ../base "${@:2}"
    expect_status 2
    expect_match "$ERR" "$1"
}

# Findings count although -w hides them. Probes, leftovers and other SARIF do not.
build
compile -xc /dev/null -Dbroken -include missing.h
cp src/queue.c gone.c
compile gone.c
rm gone.c
echo '{"runs": []}' >build/other.sarif
run "$ASTL" gate -p build --sarif build/merged.sarif
expect_status 1
expect_findings src/queue.c:6:lock-held
run "$ASTL" gate -p build --write-baseline ../base
expect_status 0
run "$ASTL" gate build/results
expect_status 2
expect_match "$ERR" "'gone.c' was not checked: it is gone"
rm build/results/gone*
run "$ASTL" gate build/results
expect_status 1

for file in src/size.c src/queue.h own.ast inner.ast; do
    echo >>"$file"
    expect_unchecked "'src/size.c' was not checked: its results are stale, since '$file' has changed"
    git checkout -q .
done
touch src/*
run "$ASTL" gate -p build --baseline ../base
expect_status 0

rm build/results/size*
expect_unchecked "'src/size.c' was not checked: it has no results" --sarif ../failed.sarif
check "the SARIF says so" jq -e '.runs[0].invocations[0].executionSuccessful == false' ../failed.sarif
run "$ASTL" gate -p build --baseline ../base --exclude size.c
expect_status 0
expect_unchecked 'nothing was checked' --exclude src
expect_unchecked "'src/size.c' was not checked" --exclude project

# Each way of failing replaces the good result of the compile before.
fails() {
    build
    compile src/size.c "${@:2}"
    expect_unchecked "'src/size.c' was not checked.*$1"
}
echo 'sub main { assert(false); }' >../broken.ast
echo 'sub main { exit(3); }' >../exits.ast
fails 'does not compile' -Dreturn=+int
fails 'did not finish' -include missing.h
fails 'did not finish' -Dreturn=+int -Wfatal-errors
fails 'assert' -fplugin-arg-astl-rules=../broken
fails 'exit\(3\)' -fplugin-arg-astl-rules=../exits
fails 'cannot find the rule file' -fplugin-arg-astl-rules=missing
build
compile src/queue.c -fplugin-arg-astl-budget=2
expect_unchecked "'src/queue.c' was not checked in full: .*'take'.*budget"

# A finding that is an error is a finding.
compile src/queue.c -fplugin-arg-astl-error=all
run "$ASTL" gate -p build
expect_status 1
expect_match "$OUT" 'queue.c:6:9: error: '

expect_unchecked "was made without '.*memory.ast'" --rules memory
result=$(echo build/results/size*)
cp "$result" ../good
head -c 100 ../good >"$result"
expect_unchecked 'it is no JSON'
jq '.runs[0].properties.astl.format = 2' ../good >"$result"
expect_unchecked 'it has format 2'
jq 'del(.runs[0].results)' ../good >"$result"
expect_unchecked 'it is damaged'
cp ../good "$result"
expect_unchecked 'no result file' build/results build/other.sarif
mkdir ../empty
run "$ASTL" gate ../empty
expect_status 2

# Two sources of one name, and one source for two objects, all at once.
rm -r build
mkdir -p build/one build/two lib
cp src/queue.[ch] lib
entries=('src/queue.c -o build/one/queue.o' 'src/queue.c -o build/two/queue.o' 'lib/queue.c -o build/queue.o')
for entry in "${entries[@]}"; do
    read -ra words <<<"$entry"
    astl_gcc -fplugin-arg-astl-{rules=lock,quiet,sarif=build/results/,unit=build/units/} -Werror -c "${words[@]}" &
done
wait
check "three results and three units" test "$(find build/results build/units -type f | wc -l)" = 6
jq -n --arg directory "$PWD" '$ARGS.positional | map({$directory, file: split(" ")[0], command: "cc -c \(.)"})' \
    --args "${entries[@]}" >build/compile_commands.json
run "$ASTL" gate -p build
expect_status 1
expect_findings lib/queue.c:6:lock-held src/queue.c:6:lock-held
rm "$(grep -l build/two build/results/*)"
expect_unchecked "no results for 'build/two/queue.o'"
