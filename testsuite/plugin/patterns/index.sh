#!/bin/bash
# Rules are not even tried at calls of other functions, however their pattern is put together.
. "$ASTL_TESTLIB"

echo 'void a(void), b(void), other(void); void f(void) {
other();
b();
}' >calls.c
cat >calls.ast <<'END'
import sm;
pattern call(name) = ("function_call" ("identifier" name) *);
attribution rules {
    ("function_call" ("identifier" "a" or "b")) -> {}
    ("function_call" ("identifier" "a") or ("identifier" "b")) -> {}
    call("a") or call("b") as whole -> {}
    !("if" *) and (call("b") where true) -> {}
    `a()` or `b()` -> {}
}
state machine m: local (only) { call("a") or call("b") at call -> {} }
END
count() {
    astl_gcc -fplugin-arg-astl-rules=calls.ast -fplugin-arg-astl-trace="calls.c:$1" -c calls.c >trace
    grep -c "^calls.ast.* $2" trace
}
check "none is tried at another call" test "$(count 2 'was not tried')" = 6
check "each fires at its own" test "$(count 3 'fired at')" = 6
