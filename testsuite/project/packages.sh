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

# Without apt, the advice names the header or the library.
mkdir bare
for tool in bash dirname sed xargs grep awk cut echo as ld "${NATIVE_GCC##*/}"; do
    ln -s "$(type -P "$tool")" bare
done
rm installed
stand_in cc-without-pcre2 "[[ \$* != *-lpcre2* ]] && exec '$NATIVE_GCC' \"\$@\""
ln -s "$PWD"/bin/{cc-without-*,id} "$(type -P make)" bare
run env PATH="$PWD/bare" "$ROOT/scripts/packages.sh" require core
expect_status 1
expect_match "$ERR" '^  the header gmp\.h$'
expect_no_match "$ERR" 'apt|libgmp-dev'
run env PATH="$PWD/bare" CC=cc-without-pcre2 "$ROOT/scripts/packages.sh" require core
expect_match "$ERR" '^  the library libpcre2-8$'

# A library in a place of its own is found through pkg-config, and again when the plugin is loaded.
printf 'Name: gmp\nDescription: moved\nVersion: 6\nCflags: -I/opt/gmp/include\nLibs: -L/opt/gmp/lib -lgmp\n' >gmp.pc
run env PKG_CONFIG_LIBDIR="$PWD" "$ROOT/scripts/libraries.sh" libs
expect_lines "$OUT" '-L/opt/gmp/lib -Wl,-rpath,/opt/gmp/lib -lgmp -lpcre2-8 -ljansson'
run env PKG_CONFIG_LIBDIR="$PWD" "$ROOT/scripts/libraries.sh" cflags
expect_lines "$OUT" -I/opt/gmp/include

for version in 9.5.0 17; do
    stand_in other-gcc "echo $version"
    run env GCC=other-gcc "$ROOT/scripts/warn-if-untested.sh"
    expect_status 0
    expect_match "$ERR" "^astl: warning: other-gcc is GCC $version, and astl is tested with GCC 10 to 16 only"
done
run "$ROOT/scripts/warn-if-untested.sh"
expect_lines "$ERR"

# shellcheck disable=SC2016 # the stand-in expands it
stand_in cross-gcc 'case $1 in -dumpmachine) echo riscv64-linux-gnu ;; -dumpversion) echo 12 ;; esac'
run env GCC=cross-gcc "$ROOT/scripts/packages.sh" require plugin
expect_match "$ERR" ' install gcc-12-plugin-dev-riscv64-linux-gnu$'
