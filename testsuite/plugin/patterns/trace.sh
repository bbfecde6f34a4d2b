#!/bin/bash
# Each reason that a trace gives, and where it points.
. "$ASTL_TESTLIB"

mkdir src
cat >src/code.c <<'END'
void take(int), give(int);
void f(int a, int b) {
    take(a);
    if (a) give(b);
}
END
cat >trees.ast <<'END'
pattern call(name, argument) = ("function_call" ("identifier" name) argument);
attribution rules {
    call("give", ?) -> {}
    call("give", ("integer_constant" ?)) -> {}
    ("if" ? ? ?) -> {}
    ("if" c ("expression_statement" call(?, c))) -> {}
    ("if" !("identifier" ?) ?) -> {}
    ("if" ? <... ("return" *) ...>) -> {}
    call("give", ?) in ("while" *) -> {}
    call("give", ?) ! in ("if" *) -> {}
    call("give", e) where e[0] == "a" -> {}
    ("if" ("identifier" "z") ?) or ("if" ?) -> {}
    call("take" or "keep", ?) -> {}
}
attribution rules unused { ("if" *) -> {} }
transformation rules { both: ("if" *) -> rules { call("take", e) -> e } }
END
trace() {
    run astl_gcc -fplugin-arg-astl-rules="$1" -fplugin-arg-astl-trace="$2" -fsyntax-only src/code.c
    expect_status 0
    grep -v '^ ' "$OUT" | sed 's/ trace://; s|src/code.c:||' >lines
}
trace trees.ast code.c:4
cat >expected <<'END'
4:5: rules see ("if" ("identifier" "a") ("expression_statement" ("function_call" ("identifier" "give") ("identifier" ...
trees.ast:3:5: the rule fired at 4:12
trees.ast:4:18: the rule did not fire at 4:12: this does not match ("identifier" "b")
trees.ast:5:5: the rule did not fire at 4:5: the number of subtrees differs in ("if" ("identifier" "a") ("expression_statement" ("function_call" ("identifier" "give") ("identifier" ...
trees.ast:6:45: the rule did not fire at 4:5: this name has another value than ("identifier" "b")
trees.ast:7:11: the rule did not fire at 4:5: what this excludes matches ("identifier" "a")
trees.ast:8:13: the rule did not fire at 4:5: this matches nothing within ("expression_statement" ("function_call" ("identifier" "give") ("identifier" "b")))
trees.ast:9:21: the rule did not fire at 4:12: no ancestor matches this context
trees.ast:10:23: the rule did not fire at 4:12: an ancestor matches the context that this excludes
trees.ast:11:32: the rule did not fire at 4:12: this condition is false
trees.ast:12:25: the rule did not fire at 4:5: this does not match "a"
trees.ast:13:5: the rule was not tried: the line has no 'function_call' of 'take' or 'function_call' of 'keep'
trees.ast:15:28: the rule was not tried: its set or group was not run on this line
trees.ast:16:42: the rule 'both' did not fire at 4:5: a rule of this group matches nothing
trees.ast:16:50: the rule was not tried: the line has no 'function_call' of 'take'
END
expect_same lines expected

cat >machines.ast <<'END'
import sm;
import tracking;
state machine plain: local (idle, held) {
    ("function_call" ("identifier" "take") *) at call -> held
    ("function_call" ("identifier" "give") *) at call when idle -> {}
    ("function_call" ("identifier" "give") *) at call when held -> idle
    at conditional_fork if exception -> cut
    at call where false -> cut
    at vardecl -> {}
}
state machine following: tracker (open, closed) {
    ("function_call" ("identifier" "give") *) at call when closed -> {}
}
END
trace machines.ast src/code.c:4
expect_match lines "sm.ast:.* fired at 4:12 .at actual_call, edge 'extern'"
sed -i /sm.ast/d lines
cat >expected <<'END'
4:5: rules see ("if" ("identifier" "a") ("expression_statement" ("function_call" ("identifier" "give") ("identifier" ...
machines.ast:4:5: a rule of 'plain' was not tried: the line has no 'function_call' of 'take'
machines.ast:5:60: a rule of 'plain' did not fire at 4:12 (at call, state 'held'): the machine is in another state
machines.ast:6:68: a rule of 'plain' fired at 4:12 (at call, state 'held')
machines.ast:7:28: a rule of 'plain' did not fire at 4:9 (at conditional_fork, edge 't', state 'held'): the edge has another label
machines.ast:8:19: a rule of 'plain' did not fire at 4:12 (at call, state 'held'): this condition is false
machines.ast:9:5: a rule of 'plain' was not tried: no path brought the machine to a node of the type 'vardecl' on this line
machines.ast:12:5: a rule of 'following' was not tried: no path brought the machine to a node of the type 'call' that this can match in the state 'closed'
END
expect_same lines expected

trace trees.ast ode.c:4
expect_lines lines "ode.c:4: this unit has no code on that line"
for place in code.c code.c:0 code.c:4x :4; do
    run astl_gcc -fplugin-arg-astl-rules=trees.ast -fplugin-arg-astl-trace=$place -c src/code.c
    expect_status 1
    expect_match "$ERR" "a trace takes FILE:LINE, not '$place'"
done

for command in 'check --cache cache' 'check --cache cache' 'check --whole-program' 'fix --dry-run'; do
    # shellcheck disable=SC2086 # a command and its options
    run "$ASTL" $command --rules trees.ast --trace src/code.c:4 src/code.c
    cat "$OUT" "$ERR" >both
    expect_match both 'trees.ast:3:5: trace: the rule fired at'
    expect_match both "the rule 'both' did not fire"
done
