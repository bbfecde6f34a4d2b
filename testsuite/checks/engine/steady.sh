#!/bin/bash
# With steady conditions, one that has failed without a look at the path or the instance is not
# tried at that call again. All others are, and so is every one in a machine that does not say so.
. "$ASTL_TESTLIB"

cat >two.c <<'END'
void *make(void);
void pause_here(void);
void two(void) {
    make();
    make();
    pause_here();
}
END

tries() {
    cat >tries.ast <<END
import tracking;
sub count(name, call) {
   if (callee_name(call) == "pause_here") { println(name); }
   return false;
}
state machine tries: tracker (made) {
   private var flag = false;
   sub has_steady_conditions() { return $1; }
   ("function_call" ("identifier" "make")) as call at rtn -> create { track(named_value(location(call))); }
   ("function_call" *) as call at call where count("plain", call) -> cut
   ("function_call" *) as call at call where count("private", call) || flag -> cut
   ("function_call" *) as call at call where count("state", call) || current_state == "none" -> cut
   ("function_call" *) as call at call where count("path", call) || is_guess() -> cut
}
END
    run astl_gcc -fplugin-arg-astl-rules=tries.ast -c two.c
    expect_status 0
}

tries true
expect_lines "$OUT" plain private state path private state path
tries false
expect_lines "$OUT" plain private state path plain private state path
