#!/bin/bash
# A CMake project under git, gated both after its build and without one.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
cat >CMakeLists.txt <<'EOF'
cmake_minimum_required(VERSION 3.20)
project(queue C)
find_package(Astl REQUIRED)
add_library(queue src/queue.c src/size.c)
astl_check_target(queue RULES default SARIF)
EOF
CC=$GCC cmake -S . -B build -DAstl_DIR="$BUILD" >/dev/null
cmake --build build &>/dev/null
run "$ASTL" gate -p build --write-baseline astl.baseline
expect_status 0
expect_match astl.baseline '^src/queue.c lock-held [0-9a-f-]+ take: '
run "$ASTL" check --rules default -p build --write-baseline ../second.baseline
expect_same astl.baseline ../second.baseline
commit baseline

# expect_verdict STATUS [FINDING...]
expect_verdict() {
    cmake --build build &>/dev/null || true
    for command in gate 'check --rules default'; do
        for filter in '--baseline astl.baseline' '--diff HEAD'; do
            read -ra words <<<"$command -p build $filter"
            run "$ASTL" "${words[@]}"
            expect_status "$1"
            expect_findings "${@:2}"
            (($1 != 2)) || expect_match "$ERR" "'src/size.c' was not checked: it does not compile"
        done
    done
}

sed -i '1a\\nint unrelated(void) { return 1; }' src/queue.c
expect_verdict 0

sed -i '/full/d' src/queue.c
expect_verdict 1 src/queue.c:17:lock-held

git checkout -q src
echo 'int broken(void) { return }' >>src/size.c
expect_verdict 2
