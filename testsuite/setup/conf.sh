#!/bin/bash
# astl.conf means the same from every directory, and the command line wins over it.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
printf 'rules = default\nbuild = build\n' >astl.conf
run "$ASTL" check
expect_findings 1 shared.h:2 a.c:2 b.c:3
run "$ASTL" check --no-config
expect_status 2
expect_match "$ERR" "needs '--rules LIST'"

# The baseline need not exist before it is written. There is no git, and src/ holds every source.
echo 'baseline = known' >>astl.conf
run "$ASTL" check --write-baseline known
expect_status 0
cd src || exit
echo 'this is no rule file' >default.ast
run "$ASTL" check
expect_findings 0
rm default.ast
run "$ASTL" check --no-baseline
expect_findings 1 shared.h:2 a.c:2 b.c:3
expect_match "$ERR" '\(2 unchanged\)'
grep -v '^src/b' ../known >other
run "$ASTL" check --baseline other
expect_findings 1 b.c:3

# A list on the command line replaces that of the file, whose own lines add up.
printf 'rules = default\nbuild = build\ndisable = use-after-free\ndisable = double-free\n' >../astl.conf
run "$ASTL" check
expect_findings 0
run "$ASTL" check --disable double-free
expect_findings 1 a.c:2
run "$ASTL" check --no-disable --exclude include
expect_findings 1 a.c:2 b.c:3

# Flags behind `--` take the place of the database.
run "$ASTL" check --no-disable b.c --
expect_findings 0
run "$ASTL" check --no-disable b.c -- -DBUILT
expect_findings 1 b.c:3

# The project's rules, their imports and its other paths start from the file's directory.
cd .. || exit
mkdir checks
echo 'import common;' >checks/team.ast
echo 'import default;' >common.ast
printf 'rules = checks/team\nbuild = build\nsarif = report.sarif\ncache = kept\nexclude = src/b.c\n' >astl.conf
cd src || exit
for sandbox in --no-sandbox --sandbox; do
    run "$ASTL" check $sandbox
    expect_findings 1 shared.h:2 a.c:2
done
expect_match ../report.sarif use-after-free
check 'the cache is beside astl.conf' test -d ../kept
run "$ASTL" check --rules lock
expect_findings 0

# The nearest file counts, alone.
printf 'rules = lock\nbuild = ../build\n' >astl.conf
run "$ASTL" check
expect_findings 0
expect_match "$ERR" 'in 2 units'
rm astl.conf
cd .. || exit

# A switch can be turned off again, by a later line or on the command line.
echo 'void drop(int *); void c(int *p) { drop(p); *p = 0; }' >src/c.c
echo 'void free(void *); void drop(int *p) { free(p); }' >src/drop.c
write_database build src/c.c src/drop.c
for state in on true Yes; do
    printf 'rules = default\nbuild = build\nwhole-program = %s\n' $state >astl.conf
    run "$ASTL" check
    expect_findings 1 c.c:1
done
run "$ASTL" check --no-whole-program
expect_findings 0
for state in off FALSE no; do
    printf 'whole-program = on\nwhole-program = %s\n' $state >>astl.conf
    run "$ASTL" check
    expect_findings 0
done

# Options that exclude each other do not clash across the file and the command line.
printf 'rules = default\nbuild = build\nlearn = on\nsummaries = missing\ncache = off\n' >astl.conf
run "$ASTL" check --whole-program --cache named
expect_findings 1 c.c:1
check '--cache wins over the file' test -d named
run "$ASTL" check --whole-program
expect_no_match "$ERR" unchanged
check 'off names no directory' test ! -e off
