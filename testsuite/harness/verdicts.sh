#!/bin/bash
# The harness must fail a wrong test of every kind, or its passes mean nothing.
. "$ASTL_TESTLIB"

mkdir -p testsuite/{language,plugin,checks} docs
cp -r "$ROOT"/testsuite/{astl.all,config,lib} testsuite

# verdict STATUS FILE LINE...: writes a test into a suite of its own, and runs it.
verdict() {
    printf '%s\n' "${@:3}" >"$2"
    run env ASTL_SUITE="$PWD/testsuite" ASTL_LOGS="$PWD/logs" "$ROOT/scripts/run-tests.sh" "$2"
    cat "$OUT" >>"$ERR"
    expect_status "$1"
}

test=testsuite/language/t.ast
verdict 0 $test 'sub main { println(1); } // out: 1'
expect_lines "$OUT" '1 passed, 0 failed'
verdict 1 $test 'sub main { println(1); } // out: 2'
verdict 1 $test 'sub main { println(1); println(2); } // out: 1'
verdict 1 $test 'sub main { println(1); exit(3); } // out: 1'
verdict 1 $test 'sub main { println(1); println(stderr, 2); } // out: 1'
verdict 1 $test 'sub main {}'
verdict 0 $test 'sub main { 1 div 0; } // error: zero'
verdict 1 $test 'sub main { 1 div 0; } // error: something else'
verdict 1 $test 'sub main { 1 div 0; } // error(70): zero'
verdict 1 $test 'sub main { 1 div 0; }' '// error: zero'
verdict 1 $test '// case: a' 'sub main {} // exit: 0' '// case: b' 'sub main {} // exit: 1'
expect_match "$OUT" '^1 passed, 1 failed$'

test=testsuite/t.sh
prologue=". '$ASTL_TESTLIB'"
verdict 0 $test "$prologue" 'check works true'
verdict 1 $test "$prologue" 'check fails false' 'check works true'
verdict 1 $test "$prologue" 'check works true' false
verdict 1 $test "$prologue"
verdict 1 $test "$prologue" 'expect_no_match missing-file text'
verdict 1 $test "$prologue" 'echo a >file' 'expect_lines file'

# A sanitizer ends a program with status 1, which is also what many tests expect.
cat >faulty.c <<'END'
#include <stdlib.h>
int main(int count, char **words) {
    char *volatile block = malloc(1);
    switch (*words[1]) {
    case 'o': return block[1];
    case 'u': free(block); return 1 << (count + 30);
    case 'l': while (count++ < 9) block = malloc(1); return 1;
    default: free(block); return 1;
    }
}
END
"$NATIVE_GCC" -fsanitize=address,undefined -fno-sanitize-recover=all -o faulty faulty.c
verdict 0 $test "$prologue" "run '$PWD/faulty' clean" 'expect_status 1'
for fault in overflow undefined leak; do
    verdict 1 $test "$prologue" "run '$PWD/faulty' $fault" 'check works true'
    expect_match "$OUT" "a sanitizer's report"
done

# A source that nothing would run.
verdict 1 testsuite/t.ast 'sub main {} // exit: 0'
expect_match "$OUT" 't\.ast \(is no test in this place\)'
verdict 1 testsuite/language/t.c 'int i;'
expect_match "$OUT" 't\.c \(is no test in this place\)'

verdict 0 docs/t.md '```console run' '$ seq 4' 1 ... 4 '```'
verdict 1 docs/t.md '```console run' '$ seq 4' 1 4 '```'
verdict 1 docs/t.md '```astl statements' 'println(1); // out: 2' '```'
verdict 1 docs/t.md '```astl' 'sub broken(' '```'
verdict 1 docs/t.md 'A run without any test.'

test=testsuite/plugin/t.c
echo 'sub main {}' | tee testsuite/checks/t.ast >testsuite/plugin/t.ast
warns='char *p = (const char *)0;'
verdict 0 $test "$warns // { dg-warning \"11:pointer\" }"
verdict 0 $test "$warns" '// { dg-warning "pointer" "" { target *-*-* } .-1 }'
verdict 1 $test "$warns"
verdict 1 $test "$warns // { dg-warning \"1:pointer\" }"
verdict 1 $test "$warns // { dg-error \"pointer\" }"
verdict 1 $test "$warns // { dg-bogus \"pointer\" }"
verdict 1 $test "$warns" '// { dg-warning "pointer" }'
verdict 1 $test 'int i; // { dg-no-such-directive "" }'
verdict 1 $test 'int i; // out: never printed'
verdict 1 $test 'int i; // { dg-scan-output "never printed" }'
verdict 0 testsuite/checks/t.c 'int i;'
expect_lines "$OUT" '3 passed, 0 failed'
