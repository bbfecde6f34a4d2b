#!/bin/bash
# Summaries make the plugin ask GCC for mangled names, which must not change the object.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

enter_project classes
cp "$TESTDIR/inputs/objects/names.cc" .
run "$ASTL" learn --rules memory --out astl.summaries library.cc names.cc
expect_status 0
expect_match astl.summaries '^does _Z3allPc	'

# compare COMPILER SOURCE FLAG...
compare() {
    "$1" -c "${@:2}" -gno-record-gcc-switches -frandom-seed=1 -o plain.o
    run "$1" -c "${@:2}" -gno-record-gcc-switches -frandom-seed=1 -o checked.o -fplugin="$PLUGIN" \
        -fplugin-arg-astl-rules=memory -fplugin-arg-astl-summaries=astl.summaries
    expect_status 0
    check "the object of ${*:2}" cmp plain.o checked.o
}

for flags in -O0 '-O2 -g'; do
    read -ra flags <<<"$flags"
    compare "$GXX" names.cc "${flags[@]}"
    compare "$GXX" library.cc "${flags[@]}"
    compare "$GXX" user.cc "${flags[@]}"
    expect_match "$ERR" 'astl:use-after-free'
    compare "$GCC" plain.c "${flags[@]}"
    expect_match "$ERR" 'astl:use-after-free'
done
