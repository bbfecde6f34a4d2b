#!/bin/bash
# astl init leaves a project in which astl check reports only what is new.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
git init -q .
echo 'void free(void *); void drop(int *p) { free(p); }' >src/drop.c
write_database build src/a.c src/b.c src/drop.c
write_database out/debug src/b.c
cd src || exit
run "$ASTL" init
expect_status 0
expect_match "$OUT" "2 compilation databases, in 'build', 'out/debug'"
expect_match "$OUT" "today's 3 findings"
grep -v '^#' ../astl.conf >settings
expect_lines settings 'rules = default' 'build = build' 'learn = on' 'baseline = astl.baseline'
run "$ASTL" check
expect_findings 0
echo 'void drop(int *); void fresh(int *p) { drop(p); *p = 0; }' >>b.c
run "$ASTL" check b.c
expect_findings 1 b.c:5
run "$ASTL" check --no-learn
expect_findings 0

# Nothing is overwritten, and no second file is put below the first.
cp ../astl.conf ../astl.baseline "$XDG_CACHE_HOME"
for directory in . ..; do
    cd $directory || exit
    run "$ASTL" init
    expect_status 2
    expect_match "$ERR" "astl.conf' exists already"
done
expect_same astl.conf "$XDG_CACHE_HOME/astl.conf"
rm astl.conf
ln -s build/compile_commands.json .
rm -r out
run "$ASTL" init
expect_status 0
expect_no_match "$OUT" databases
expect_same astl.baseline "$XDG_CACHE_HOME/astl.baseline"
rm astl.conf astl.baseline compile_commands.json

# The options go into the file, with paths that hold in another checkout.
write_database 'my build' src/a.c src/b.c
run "$ASTL" init -p "$(pwd -P)/my build" --rules memory --exclude src/b.c
expect_match astl.conf '^build = "my build"$'
run "$ASTL" check --no-baseline
expect_findings 1 shared.h:2 a.c:2
rm -r astl.conf astl.baseline 'my build'

# A unit that does not compile is named, now and in later checks. The others get their baseline.
echo '#include "generated.h"' >>src/b.c
touch build/CMakeCache.txt
cd build || exit
run "$ASTL" init
cd .. || exit
expect_status 0
expect_match "$OUT" '^  src/b.c$'
run "$ASTL" check
expect_findings 2
echo 'exclude = src/b.c' >>astl.conf
run "$ASTL" check
expect_findings 0
rm astl.conf astl.baseline

write_database build src/b.c
run "$ASTL" init
expect_status 2
expect_match "$ERR" 'no source could be checked'
run "$ASTL" init --rules unheard-of
expect_status 2
check 'a failure leaves nothing' test ! -e astl.conf -a ! -e astl.baseline
