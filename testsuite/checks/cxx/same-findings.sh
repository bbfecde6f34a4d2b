#!/bin/bash
# In C++ too, flags change no finding, and the checks change no object.
. "$ASTL_TESTLIB"

findings() {
    run astl_gxx -fplugin-arg-astl-rules=default.ast -gno-record-gcc-switches -c -o astl.o "$@"
    expect_status 0
    grep ': warning: .*\[astl:' "$ERR" | sort >found
}

for source in "$TESTDIR"/{classes,exceptions,guards,owners}.cc; do
    findings -O0 "$source"
    expect_match found 'astl:'
    mv found expected
    findings -O2 -D_FORTIFY_SOURCE=2 -flto "$source"
    expect_same expected found
    findings -O2 -g "$source"
    expect_same expected found
    "$GXX" -w -O2 -g -gno-record-gcc-switches -c -o plain.o "$source"
    expect_same plain.o astl.o
done
