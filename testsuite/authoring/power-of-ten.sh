#!/bin/bash
# Each sample of power-of-ten.ast is about one rule, and runs with the findings of the others off.
. "$ASTL_TESTLIB"

samples=$TESTDIR/inputs/power-of-ten
"$ASTL" list --rules power-of-ten | awk '/^  / { print $1 }' | sort >all
cat "$samples"/*.c | grep -o 'p10-[a-z-]*' | sort -u >expected
expect_same all expected

echo 'int b(int); int a(int n) { return n ? b(n - 1) : 0; }' >a.c
echo 'int a(int); int b(int n) { return a(n); }' >b.c
run "$ASTL" check --no-cache --whole-program --rules power-of-ten,bugprone,default a.c b.c
cat "$OUT" "$ERR" >said
expect_match said '^b.c:.*recursion: b -> a -> b'

for rule in 01 02 03 04 05 06 07 09; do
    others=$(cat "$samples/$rule"-*.c | grep -o 'p10-[a-z-]*' | sort -u | comm -23 all - | paste -sd ,)
    for level in -O0 -O2; do
        run "$ASTL" test --rules power-of-ten --disable "$others" "$samples/$rule"-*.c -- "$level"
        expect_status 0
        expect_no_match "$OUT" missing\|unexpected
    done
done
