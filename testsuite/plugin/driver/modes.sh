#!/bin/bash
# The rules run once in every way of compiling, and stay out of GCC's output.
. "$ASTL_TESTLIB"

cp "$TESTDIR"/inputs/{calls.ast,gets.c} .
rules=(-w -fplugin-arg-astl-rules=calls.ast '-fplugin-arg-astl-arg=a,b' -fplugin-arg-astl-arg=c)

for mode in -c -S -fsyntax-only; do
    run astl_gcc "${rules[@]}" "$mode" gets.c
    expect_status 0
    expect_lines "$OUT" "<a,b>" "<c>"
done

run astl_gcc "${rules[@]}" -pipe -c gets.c
expect_status 0
expect_lines "$ERR" "<a,b>" "<c>"

"$GCC" -S -o plain.s gets.c
run astl_gcc "${rules[@]}" -S -o - gets.c
expect_same "$OUT" plain.s

"$GCC" -E -o plain.i gets.c
run astl_gcc "${rules[@]}" -E gets.c
expect_same "$OUT" plain.i

echo 'int main(void) { return 0; }' >empty.c
run astl_gcc "${rules[@]}" -O2 -flto empty.c -o empty
expect_status 0
expect_lines "$OUT" "<a,b>" "<c>"
[[ $GCC != "$NATIVE_GCC" ]] || check "the program runs" ./empty

astl_gcc -fplugin-arg-astl-rules=calls.ast -x c -c -o stdin.o - <gets.c 2>stdin.err
expect_match stdin.err '^<stdin>:5:13: warning: .*no-gets'

run astl_gcc "${rules[@]}" -c gets.c -fdump-passes -ftime-report
expect_match "$ERR" '^ *ipa-astl +: +ON'
expect_match "$ERR" '^Client items'
