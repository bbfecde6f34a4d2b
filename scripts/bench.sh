#!/bin/bash
# Prints every figure on speed and memory in docs/measurements.md. ROUNDS is 3 by default.
set -euo pipefail

scripts=$(dirname "$0")
build=${BUILD:-build}
rounds=${ROUNDS:-3}
export ASTL_CORPUS=${ASTL_CORPUS:-$build/corpus}

cost() {
    echo
    "$scripts/corpus/corpus.py" cost --plugin "$build/astl.so" --rounds "$rounds" --most 50 "$@"
}

cost -O2 duktape stb zlib googletest kernel
cost -O0 duktape stb zlib googletest
cost -O2 --beside again --beside fanalyzer --beside clang --beside cppcheck zlib
echo
"$scripts/bench/growth.py" --build "$build" --gcc "${GCC:-gcc}"
echo
language() {
    "$scripts/bench/language.py" --build "$build" --gcc "${GCC:-gcc}" "$@"
}
language --rounds 51 loading
language --instructions --source "$ASTL_CORPUS/duktape/duktape.c" patterns
language scripts
echo
"$scripts/corpus/coccinelle.py" --astl "$build/astl" speed
