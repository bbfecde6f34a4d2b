#!/bin/bash
# The plugin changes no generated code, even if GCC collects its garbage at every chance.
. "$ASTL_TESTLIB"

same_code() {
    "$GXX" -w -gno-record-gcc-switches -c -o plain.o "$@"
    run astl_gxx -w -gno-record-gcc-switches -fplugin-arg-astl-dump=tree,graph -c -o astl.o "$@"
    expect_status 0
    expect_same plain.o astl.o
}

for source in "$TESTDIR"/../graph/inputs/shapes.c "$TESTDIR"/../tree/{expressions,statements}.c; do
    same_code -O0 -x c "$source"
    same_code -O2 -g -x c "$source"
done
same_code -O2 -g "$TESTDIR/../graph/inputs/unwinding.cc"
same_code -O1 --param ggc-min-expand=0 --param ggc-min-heapsize=0 -x c "$TESTDIR/../tree/statements.c"
