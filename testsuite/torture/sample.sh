#!/bin/bash
# A seeded sample of each part of GCC's own tests, but for the huge ones, for which large.sh stands.
. "$ASTL_TESTLIB"

compgen -G '/usr/src/gcc-12/gcc-12*.tar.xz' >/dev/null || unsupported "needs gcc-12-source"

parts=(c c++ openmp coroutines headers sanitize collector syntax default inline)
run python3 -B "$ROOT/scripts/measure" torture --sample 6 --jobs "${JOBS:-2}" "${parts[@]/#/--part=}"
expect_status 0
expect_no_match "$OUT" '^[A-Z]+ '
for part in "${parts[@]}"; do
    expect_match "$OUT" "^${part//+/[+]}: 6 files, .* [1-9][0-9]* passed"
done
