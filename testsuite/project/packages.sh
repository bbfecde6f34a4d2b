#!/bin/bash
# What happens when a Debian package is missing. apt-get, sudo and id are stand-ins.
. "$ASTL_TESTLIB"

mkdir bin
stand_in() {
    printf '#!/bin/bash\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}
stand_in cc-without-gmp "[[ \$* != *gmp.h* || -e '$PWD/installed' ]] && exec '$NATIVE_GCC' \"\$@\""
stand_in apt-get "echo \"\$*\" >>'$PWD/apt.log'; [[ \$* != *install* ]] || touch '$PWD/installed'"
stand_in id 'echo 1000'
export PATH=$PWD/bin:$PATH CC=cc-without-gmp
advice='astl needs more packages. Run: sudo apt-get update && sudo apt-get install libgmp-dev'

# Plain make only says what to do, even where it could do it.
stand_in sudo 'shift; exec "$@"'
run make -s -C "$ROOT" BUILD="$PWD/build"
expect_status 2
grep -v '^make' "$ERR" >message
expect_lines message "$advice"

stand_in sudo 'exit 1'
for target in demo check; do
    run make -s -C "$ROOT" BUILD="$PWD/build" $target
    expect_status 2
    check "make $target prints the command" grep -qxF "$advice" "$ERR"
done
check "apt-get was not called" test ! -e apt.log

stand_in sudo 'shift; exec "$@"'
run "$ROOT/scripts/packages.sh" install core
expect_status 0
expect_lines apt.log '-q update' '-q install -y --no-install-recommends libgmp-dev'

rm apt.log
run "$ROOT/scripts/packages.sh" install core
expect_status 0
check "nothing is fetched when nothing is missing" test ! -e apt.log

# shellcheck disable=SC2016 # the stand-in expands it
stand_in cross-gcc 'case $1 in -dumpmachine) echo riscv64-linux-gnu ;; -dumpversion) echo 12 ;; esac'
run env GCC=cross-gcc "$ROOT/scripts/packages.sh" require plugin
expect_match "$ERR" ' install gcc-12-plugin-dev-riscv64-linux-gnu$'
