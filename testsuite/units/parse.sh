#!/bin/bash
. "$ASTL_TESTLIB"

cat >parse.ast <<'EOF'
sub show(unit) { println(isstring(unit) ? unit : unit[0].object.name & " " & location(unit[0])); }
sub main {
   show(parse(open("a b.c"), ["-DNAME=listed"]));
   show(parse("a b.c", "-c -o never.o '-DNAME=split'"));
   show(parse("-dash.cc"));
   show(parse(stdin));
   show(parse("missing.c"));
   show(parse(open("missing.c")));
   show(parse("notes.txt"));
   show(parse("broken.c"));
}
EOF
echo 'int NAME;' >'a b.c'
echo 'namespace n { int plus; }' >./-dash.cc
echo 'int broken = ;' >broken.c
echo 'int piped;' >piped.h
touch notes.txt
mkdir tmp
TMPDIR=$PWD/tmp run "$ASTL" run parse.ast <<<$'int first;\n#include "piped.h"'
expect_status 0
head -n 6 "$OUT" >start
expect_lines start 'listed a b.c:1:5' 'split a b.c:1:5' 'plus ./-dash.cc:1:19' 'first <stdin>:1:5' \
    "cannot read 'missing.c': No such file or directory" \
    'there is no input: the file could not be opened'
expect_match "$OUT" "GCC made no unit of 'notes.txt'"
expect_match "$OUT" '^broken.c:1:14: error: expected expression'
check "nothing is left behind" rmdir tmp
check "no object is written" test ! -e never.o

run astl_gcc -fplugin-arg-astl-rules=parse.ast -fsyntax-only piped.h
expect_match "$ERR" "'parse' is for scripts"
