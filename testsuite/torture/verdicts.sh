#!/bin/bash
# `measure torture` notices each kind of fault. A wrapper around GCC commits them.
. "$ASTL_TESTLIB"

directory=tests/gcc/testsuite/gcc.c-torture/compile
mkdir -p "$directory"
for name in sound crash hang error different unvisited; do
    echo "int $name(void) { return 1; }" >"$directory/$name.c"
done
echo 'not C' >"$directory/rejected.c"
(cd "$ROOT/scripts" && python3 -B -c \
    'from measuring.torture import parts; print(*parts.DIRECTORIES, sep="\n", end="")') >tests/unpacked

cat >faulty-gcc <<'WRAPPER'
#!/bin/bash
case "$*" in
*-fplugin*/crash.c) echo 'cc1: internal compiler error: Segmentation fault' >&2 && exit 1 ;;
*-fplugin*/hang.c) echo 'cc1: internal compiler error: CPU time limit exceeded' >&2 && exit 1 ;;
*-fplugin*/error.c) exec "$REAL_GCC" "$@" -fplugin-arg-astl-rules=missing ;;
*-fplugin*/different.c) exec "$REAL_GCC" "$@" -Ddifferent=other ;;
*-fplugin*/unvisited.c) exec "$REAL_GCC" "$@" >/dev/null ;;
esac
exec "$REAL_GCC" "$@"
WRAPPER
chmod +x faulty-gcc

torture() {
    run python3 -B "$ROOT/scripts/measure" torture --tests tests --part c --log log "$@"
}

export REAL_GCC=$GCC
GCC=./faulty-gcc torture
expect_status 1
expect_match "$OUT" \
    '^c: 7 files, 14 compiles: 2 crash, 2 different, 2 error, 2 hang, 2 passed, 2 skipped, 2 unvisited$'
expect_match "$OUT" '^DIFFERENT c gcc.c-torture/compile/different.c -O2$'

# Only the ten that failed are repeated.
torture
expect_status 0
expect_match "$OUT" '^12 passed, 0 failed$'
check "the log has each attempt" test "$(wc -l <log)" = 24

# Other flags make other cases, which the log has not settled. This one makes GCC reject each file.
torture --total 3 --flags='-Dint=+ -w'
expect_status 1
expect_match "$OUT" '^c: 3 files, 6 compiles: 6 skipped$'
expect_match log '^skipped c .*\.c -O2 -Dint=\+ -w$'

torture --build missing
expect_status 2
expect_match "$ERR" 'no plugin at .*/missing/astl\.so'
