#!/bin/bash
# Runs the DejaGnu suite, or the given files and directories of it, on what `make` has built.
# Ends with "N passed, N failed", and fails unless something passed and nothing failed.
set -euo pipefail

ROOT=$(realpath "$(dirname "$0")/..")
build=$(realpath -m "${BUILD:-$ROOT/build}")
suite=${ASTL_SUITE:-$ROOT/testsuite}
logs=${ASTL_LOGS:-$build/testsuite}
(($# > 0)) || set -- "$suite" "$ROOT/docs" "$ROOT/README.md"

ASTL_TESTS=$(realpath -e -- "$@")
ASTL_SCRATCH=$(realpath "$(mktemp -d)")
trap 'rm -rf "$ASTL_SCRATCH"' EXIT
export ROOT ASTL_TESTS ASTL_SCRATCH BUILD=$build ASTL=$build/astl PLUGIN=$build/astl.so
export GCC=${GCC:-gcc} GXX=${GXX:-g++} ASTL_TESTLIB=$ROOT/testsuite/lib/test.sh
# The compiler for programs that tests run. It differs from GCC only if that is a cross compiler.
export NATIVE_GCC=$GCC
[[ $($GCC -dumpmachine) == "$(uname -m)"-* ]] || NATIVE_GCC=${CC:-gcc}
# The C++ compiler that built a cross compiler's plugin is not the one that loads it.
[[ $($GXX -dumpmachine) == "$($GCC -dumpmachine)" ]] || GXX=$(sed -E 's|gcc([^/]*)$|g++\1|' <<<"$GCC")
POINTER_BITS=$((8 * $($GCC -E -P -x c - <<<__SIZEOF_POINTER__)))
export POINTER_BITS ASTL_CHECK_LEAKS=1 LC_ALL=C DEJAGNU=/dev/null
# Each test starts with an empty cache.
export XDG_CACHE_HOME=$ASTL_SCRATCH/cache
# A sanitizer's report fails its test. GCC's UBSan writes no file, but its abort makes ASan write one.
reports="log_path='$ASTL_SCRATCH/sanitizer'"
export ASAN_OPTIONS=$reports:handle_abort=1 UBSAN_OPTIONS=$reports:abort_on_error=1
# Neither the user's settings nor those of the calling make may reach a test.
unset ASTL_PATH ASTL_SUITE ASTL_LOGS GCC_COLORS MAKEFLAGS MAKELEVEL MFLAGS PREFIX DESTDIR
unset CC VERSION "${!CCACHE_@}" "${!ICECC_@}"

mkdir -p "$logs"
cd "$logs"
rm -f astl.sum
status=0
# runtest cannot take a path with spaces. The filter drops its banner and its own summary.
ln -s "$suite" "$ASTL_SCRATCH/testsuite"
runtest --tool astl --srcdir "$ASTL_SCRATCH/testsuite" all.exp </dev/null |
    sed -un '/=== astl Summary/,$d; /^ERROR/{p;d}; 1,/^Running .*all\.exp/!{/./p}' || status=$?

grep -a '^UNSUPPORTED:' astl.sum || true
passed=$(grep -acE '^(PASS|XFAIL):' astl.sum || true)
failed=$(grep -acE '^(FAIL|XPASS|UNRESOLVED|ERROR):' astl.sum || true)
if ((failed == 0 && (status != 0 || passed == 0))); then
    echo "FAIL: no test ran, or runtest itself failed"
    failed=1
fi
((failed == 0)) || echo "The commands and their output are in $logs/astl.log"
echo "$((passed)) passed, $failed failed"
((failed == 0))
