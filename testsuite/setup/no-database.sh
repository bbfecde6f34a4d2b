#!/bin/bash
# Without a database, astl init prints the command that makes one, and writes nothing.
. "$ASTL_TESTLIB"

# expect_advice COMMAND FILE...
expect_advice() {
    local command=$1 project
    shift
    project=$(mktemp -d "$PWD/project-XXXX")
    mkdir "$project/.git" "$project/src" "$project/out"
    touch "$project/src/Makefile"
    for file; do echo 'obj-y' >"$project/$file"; done
    run env -C "$project" "$ASTL" init
    expect_status 2
    expect_match "$ERR" "^    $command"
    check 'nothing is written' test ! -e "$project/astl.conf"
    (($#)) || return 0
    run env -C "$project/src" "$ASTL" init
    expect_match "$ERR" "run this in '.*${project##*/}'"
    expect_match "$ERR" "^    $command"
}

expect_advice 'cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON' CMakeLists.txt Makefile
expect_advice 'cmake -B out ' CMakeLists.txt out/CMakeCache.txt
expect_advice 'meson setup build' meson.build
expect_advice 'autoreconf -i && ./configure && bear -- make' configure.ac
expect_advice './configure && bear -- make' configure.ac configure
expect_advice 'make clean && bear -- make' configure config.status Makefile
expect_advice 'bear -- make -B' Makefile
expect_advice 'make all compile_commands.json' Kbuild Makefile
expect_advice 'bazel run ' MODULE.bazel
expect_advice 'bear -- BUILD_COMMAND'

mkdir -p module/.git
echo 'obj-m += hello.o' >module/Makefile
run env -C module "$ASTL" init
expect_match "$ERR" '^    make -C /lib/modules/.* compile_commands.json'
