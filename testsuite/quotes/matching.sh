#!/bin/bash
# Each sample names its patterns in comments. They must find the same whatever GCC folds or expands.
. "$ASTL_TESTLIB"

# From the lines `//: ID PATTERN` of a sample.
write_rules() {
    echo 'attribution rules {'
    # shellcheck disable=SC2016
    sed -nE 's|^//: (\S+) +(.*)|`\2` as found -> { warning("\1", as_written(found), "\1"); }|p' "$1"
    echo '}'
}

passes() {
    write_rules "$TESTDIR/inputs/$1" >rules.ast
    check "$*" "$ASTL" test --rules "$PWD/rules.ast" "$TESTDIR/inputs/$1" -- -w "${@:2}"
}

for sample in expressions.c statements.c macros.c types.c unwritten.c; do
    passes "$sample"
    passes "$sample" -O2 -D_FORTIFY_SOURCE=2
    passes "$sample" -O2 -xc++ -fpermissive
done
passes expressions.c -Os -ffast-math -ftrack-macro-expansion=0
passes statements.c -ftrack-macro-expansion=0
passes classes.cc
passes classes.cc -O2
