#!/bin/bash
# Whatever is wrong, the message names it, and no object is left.
. "$ASTL_TESTLIB"

cp "$TESTDIR"/inputs/{calls.ast,gets.c} .

refused() {
    local message=$1
    shift
    run astl_gcc -c gets.c "$@"
    expect_status 1
    expect_match "$ERR" "$message"
    expect_no_match "$ERR" 'internal compiler error|included from|At top level'
    check "no object is left" test ! -e gets.o
}

refused "did you mean '-fplugin-arg-astl-rules'" -fplugin-arg-astl-rule=calls.ast
refused "rules' needs a value" -fplugin-arg-astl-rules
refused "'tree' or 'graph', not 'cfg'" -fplugin-arg-astl-dump=cfg
refused 'missing\.ast' -fplugin-arg-astl-rules=missing.ast
expect_match "$ERR" '/rules'

printf 'sub main {\n   var = 1;\n}\n' >syntax.ast
refused '^syntax\.ast:2:8: error: ' -fplugin-arg-astl-rules=syntax.ast
expect_match "$ERR" '^ +2 \|    var = 1;$'

printf 'sub half(n) {\n   return n div 0;\n}\nsub main {\n   half(1);\n}\n' >fault.ast
refused '^fault\.ast:2:[0-9]+: error: .*zero' -fplugin-arg-astl-rules=fault.ast
expect_match "$ERR" '^fault\.ast:5:[0-9]+: note: .*main'
format=json
gcc_is -lt 16 || format=sarif-stderr
refused '"(kind|level)": "error"' -fplugin-arg-astl-rules=fault.ast -fdiagnostics-format=$format
check "the error is JSON" python3 -m json.tool "$ERR" parsed.json

echo 'sub main { exit(3); }' >three.ast
refused 'exit\(3\)' -fplugin-arg-astl-rules=three.ast

echo 'sub main { println("before"); exit(0); println("after"); }' >zero.ast
run astl_gcc -c gets.c -fplugin-arg-astl-rules=zero.ast
expect_status 0
expect_lines "$OUT" before
check "the compile goes on" test -s gets.o

echo 'int f(void) { return undeclared; }' >broken.c
for mode in -c -fsyntax-only; do
    run astl_gcc "$mode" broken.c -fplugin-arg-astl-rules=zero.ast
    expect_status 1
    expect_lines "$OUT"
done

version=$("$GCC" -dumpfullversion)
other=${version//[0-9]/0}
LC_ALL=C sed "s/${version//./\\.}/$other/g" "$PLUGIN" >astl.so
run "$GCC" -fplugin=./astl.so -c gets.c
expect_status 1
expect_match "$ERR" "built for GCC $other .*this is GCC $version"
expect_match "$ERR" 'make GCC='
