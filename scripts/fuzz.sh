#!/bin/bash
# Fuzzes the core's parsers under AddressSanitizer and UBSan, starting from the tests' own inputs.
#
#   fuzz.sh [SECONDS [rules|patterns|units|baselines]...]     600 seconds each, by default
#
# Run `make` first. The inputs so far, the logs and any input that fails stay in BUILD/fuzz/PARSER.run.
# shellcheck disable=SC2317 # the seed_* functions are called by name
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
build=$(realpath "${BUILD:-build}")
seconds=${1:-600}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(rules patterns units baselines)

# Each seed_* function fills the current directory.

seed_rules() {
    awk '/^\/\/ case:/ || FNR == 1 { close(name); name = "case-" ++n } !/^\/\//{ print >name }' \
        "$root"/testsuite/language/*.ast
}

seed_patterns() {
    # shellcheck disable=SC2016
    grep -rhoP '`\K[^`]*\$[^`]*(?=`)' --include='*.ast' "$root/rules" "$root/testsuite" |
        sort -u | split -l 1 -a 4
}

seed_units() {
    local source
    for source in "$root"/demo/jobs.c "$root"/testsuite/plugin/graph/*.c; do
        "${GCC:-gcc}" -w -fsyntax-only -fplugin="$build/astl.so" -fplugin-arg-astl-unit=unit "$source" &&
            tail -n +2 unit >"${source##*/}.body"
    done
    rm -f unit
}

seed_baselines() {
    "$build/astl" check --no-cache --rules default --write-baseline plain "$root/demo/jobs.c" >/dev/null
    iconv -t UTF-16 plain >wide
}

scripts/packages.sh require fuzz
make -s -j "${JOBS:-$(nproc)}" BUILD="$build" "$build/fuzz/harness"
status=0
for parser in "${parsers[@]}"; do
    mkdir -p "$build/fuzz/$parser.run/inputs"
    ln -f "$build/fuzz/harness" "$build/fuzz/$parser"
    cd "$build/fuzz/$parser.run"
    (cd inputs && "seed_$parser")
    if "../$parser" -max_total_time="$seconds" -timeout=60 -max_len=16384 -close_fd_mask=2 inputs 2>log; then
        echo "$parser: $(tail -n 1 log)"
    else
        echo "$parser: FAILED; see $PWD/log"
        status=1
    fi
done
exit $status
