#!/bin/bash
# With a database, astl check takes sources, headers and directories.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project "my \$project"
check_files() { run "$ASTL" check --rules default -p build "$@"; }

check_files src/b.c
expect_findings 1 b.c:3
expect_match "$ERR" 'in 1 unit'
check_files ./include/../src/a.c
expect_findings 1 shared.h:2 a.c:2
check_files src/
expect_findings 1 shared.h:2 a.c:2 b.c:3
ln -s src/b.c link.c
check_files link.c src/b.c
expect_findings 1 b.c:3

check_files include/shared.h
expect_findings 1 shared.h:2
expect_match "$ERR" 'in 1 unit'
check_files include src/b.c
expect_findings 1 shared.h:2 b.c:3

# The entries of the other files are not called unused, nor dropped.
check_files --write-baseline known
check_files --baseline known src/b.c
expect_findings 0
expect_no_match "$ERR" nothing
cp known before
check_files --write-baseline known src/b.c
expect_status 2
expect_same known before

# A file that cannot be checked is an error, and the others are checked all the same.
touch src/new.c include/unused.h
printf '#if 0\n#include "unused.h"\n#endif\n' >>src/b.c
for stray in src/new.c include/unused.h; do
    check_files $stray src/b.c
    expect_findings 2 b.c:3
    expect_match "$ERR" "'$stray' was not checked: no entry of 'build/compile_commands.json'"
done
check_files src/missing.c
expect_status 2
expect_match "$ERR" "cannot read 'src/missing.c'"
check_files --exclude include include/shared.h
expect_status 2
expect_match "$ERR" 'nothing was checked'
check_files src/b.c -- -DBUILT
expect_status 2
run "$ASTL" grep 'free(0)' -p build src/new.c
expect_status 2
expect_match "$ERR" "no entry of .* compiles 'src/new.c'"

# A unit that does not compile matters only if it includes the header.
echo '#include "generated.h"' >>src/b.c
check_files include/shared.h
expect_findings 1 shared.h:2
echo '#include "shared.h"' >>src/b.c
check_files include/shared.h
expect_findings 2 shared.h:2
expect_match "$ERR" "'src/b.c' was not checked"

# The other units still lend their functions.
echo 'void drop(int *); void c(int *p) { drop(p); *p = 0; }' >src/c.c
echo 'void free(void *); void drop(int *p) { free(p); }' >src/drop.c
write_database build src/a.c src/c.c src/drop.c
check_files --whole-program src/c.c
expect_findings 1 c.c:1
