#!/bin/bash
# `astl test`
. "$ASTL_TESTLIB"

mkdir -p suite/deep suite/.hidden
cat >suite/calls.ast <<'END'
attribution rules {
   ("function_call" ("identifier" m{^bad.*} as name) *) as call -> {
      warning("bad", call, "calls \"", name, "\"");
      note(call, "a note");
   }
}
END
cat >suite/calls.c <<'END'
void bad1(void), bad2(void), good(const char *);
void f(void) {
    bad1(); // astl-expect: bad
    // astl-expect: bad
    /* astl-expect: bad "\"bad1\"" */
    bad1(), bad2();
    bad1(), bad2(); /* astl-expect: bad "2", bad */ // and a remark
    good("// astl-expect: bad");
}
END
cat >suite/deep/flags.cc <<'END'
// astl-rules: ../calls, memory
// astl-flags: -DCALL="bad ()"
#include <cstdlib>
void bad();
void f() {
    char *p = static_cast<char *>(std::malloc(SIZE));
    CALL; // astl-expect: bad
    std::free(p);
    std::free(p); // astl-expect: double-free
}
END
echo 'not C' >suite/.hidden/other.c
run "$ASTL" test suite -- -DSIZE=1
expect_status 0
expect_lines "$OUT" 'PASS suite/calls.c' 'PASS suite/deep/flags.cc' '2 passed, 0 failed'

{ printf '\xef\xbb\xbf// astl-rules: suite/calls\n' && cat suite/calls.c; } | sed 's/$/\r/' >windows.c
run "$ASTL" test windows.c suite/calls.ast
expect_lines "$OUT" 'PASS windows.c' 'PASS suite/calls.c' '2 passed, 0 failed'

printf '\n\n\nvoid bad(void); static void g(void) { bad(); }\n' >other.h
cat >wrong.c <<'END'
#include "other.h"
void f(void) {
    bad(); // astl-expect: worse
    bad(); // astl-expect: bad "other words"
    bad(); // astl-expect: bad, bad
}
// astl-expect: bad
END
run "$ASTL" test --rules suite/calls wrong.c
expect_status 1
expect_lines "$OUT" 'FAIL wrong.c' 'wrong.c:3: missing: worse' 'wrong.c:4: missing: bad "other words"' \
    'wrong.c:5: missing: bad' 'wrong.c:7: missing: bad' 'other.h:4:39: unexpected: bad "calls "bad""' \
    'wrong.c:3:5: unexpected: bad "calls "bad""' 'wrong.c:4:5: unexpected: bad "calls "bad""' '0 passed, 1 failed'

echo 'transformation rules { swap: ("+" a b) -> ("+" b a) }' >swap.ast
printf 'int f(int a, int b) {\n    return a + b; // astl-expect: swap\n}\n' | tee swap.c >before.c
sed 's/a + b/b + a/' swap.c >swap.c.fixed
run "$ASTL" test swap.c
expect_status 0
expect_same swap.c before.c
cp swap.c swap.c.fixed
run "$ASTL" test swap.c
expect_status 1
expect_match "$OUT" '^swap.c.fixed:2: the fixes give other text'
expect_match "$OUT" 'got: +return b \+ a;'

# A sample that cannot run does not keep the others from it.
broken() {
    printf '%s\n' "$1" >broken.c
    run "$ASTL" test broken.c suite/calls.c
    expect_status 2
    expect_lines "$OUT" 'ERROR broken.c' 'PASS suite/calls.c' '1 passed, 0 failed, 1 could not run'
    expect_match "$ERR" "$2"
}
broken 'int a;' "'broken.c' has no rules: write 'broken.ast'"
broken 'int a; // astl-expect bad' "broken.c:1: expected ':' at 'bad'"
broken 'int a; // astl-expect:' "broken.c:1: expected a finding's id"
broken 'int a; // astl-expect: bad "open' 'expected a closing quote'
broken 'int a; // astl-expect: bad worse' "expected ',' or the end of the comment at 'worse'"
broken 'int a b; // astl-rules: swap' "'broken.c' does not compile"
echo 'sub main { 1 div 0; }' >broken.ast
broken 'int a;' 'broken.ast:1:14: error: division by zero'

mkdir empty
run "$ASTL" test empty
expect_status 2
expect_match "$ERR" "found no sample for 'empty'"
run "$ASTL" test absent.c
expect_status 2
expect_match "$ERR" "no file or directory 'absent.c'"
