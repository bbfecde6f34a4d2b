#!/bin/bash
# `real-builds.sh [googletest] [kernel]` builds googletest with CMake and Ninja, and Linux's ipc/
# with Kbuild: plainly, and then under default.ast. Fails unless every object is the same.
# The sources are those of scripts/corpus, which are not changed. ASTL_CORPUS names their place.
set -euo pipefail

root=$(realpath "$(dirname "$0")/..")
build=$(realpath "${BUILD:-$root/build}")
corpus=${ASTL_CORPUS:-$build/corpus}
jobs=${JOBS:-2}
(($# > 0)) || set -- googletest kernel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C CCACHE_DISABLE=1

# Each project has a prepare_ function, and a build_ function that leaves its objects in `objects`.
# That takes 1 for a checked build.

prepare_googletest() {
    objects=out
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.20)
project(checked C CXX)
add_subdirectory("$corpus/googletest" googletest)
if(CHECKED)
  find_package(Astl REQUIRED)
  foreach(directory googletest googlemock)
    get_directory_property(targets DIRECTORY "$corpus/googletest/\${directory}" BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
      astl_check_target(\${target} RULES default.ast SARIF)
    endforeach()
  endforeach()
endif()
END
}

build_googletest() {
    cmake -G Ninja -B out -DCHECKED="$1" -DAstl_DIR="$build" -Dgtest_build_samples=ON \
        -DCMAKE_CXX_FLAGS=-O2 && ninja -C out -j "$jobs"
}

prepare_kernel() {
    objects=linux/ipc
    cp -a "$corpus/kernel/linux" .
    make -C linux prepare
}

build_kernel() {
    local flags=
    (($1 == 0)) || flags=$("$build/astl" flags --sarif results)
    make -C linux -j "$jobs" KCFLAGS="$flags" ipc/
}

# logged COMMAND...: prints its CPU seconds, or else the end of its output.
logged() {
    local TIMEFORMAT='%U %S'
    if ! { time "$@" &>log; } 2>seconds; then
        tail -n 30 log >&2
        return 1
    fi
    awk '{ print $1 + $2 }' seconds
}

take_objects() {
    find "$objects" -name '*.o' -exec sha256sum {} \; -delete | sort -k 2
}

compare() {
    local plain checked
    logged "prepare_$1" >/dev/null
    plain=$(logged "build_$1" 0)
    take_objects >plain.txt
    checked=$(logged "build_$1" 1)
    take_objects >checked.txt
    [[ -s plain.txt ]]
    diff plain.txt checked.txt
    grep -F '[astl:' log || true
    printf '%s: %d objects are the same; %d result files; %d findings; %s s of CPU plain, %s s checked\n' \
        "$1" "$(wc -l <plain.txt)" "$(find . -name '*.sarif' ! -name 'null-*' | wc -l)" \
        "$(grep -cF '[astl:' log)" "$plain" "$checked"
}

for project; do
    if ! declare -F "build_$project" >/dev/null; then
        echo "usage: real-builds.sh [googletest] [kernel]" >&2
        exit 2
    fi
    "$root/scripts/corpus/corpus.py" prepare --cache "$corpus" "$project" >/dev/null
    corpus=$(realpath "$corpus")
    mkdir "$work/$project"
    (
        cd "$work/$project"
        compare "$project"
    )
done
