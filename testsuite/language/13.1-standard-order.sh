#!/bin/bash
# What needs a compile: the standard order of execution, and trees that come from source text.
. "$ASTL_TESTLIB"

printf '%s\n' 'int puts(const char *);' 'void greet(void) { puts("a\tb"); }' >unit.c

compile_with() {
    cat >rules.ast
    run astl_gcc -fplugin-arg-astl-rules=rules.ast "$@" -c unit.c
}

compile_with -fplugin-arg-astl-arg=one -fplugin-arg-astl-arg=two <<'END'
sub main(words) { println("main ", words, " ", root, " ", cmdname); }
state machine m (only) { at unit -> cut { println("machine"); } }
attribution rules { ("translation_unit" *) as unit -> { println("attribution ", unit == root); } }
attribution rules unused { ("translation_unit" *) -> { println("wrong"); } }
END
expect_status 0
expect_lines "$OUT" 'attribution 1' machine 'main onetwo translation_unit rules.ast'

# 2.8 and 6.1: patterns see a token's literal, and conversions its text.
compile_with <<'END'
attribution rules {
    ("string_literal" token) -> { println(tokenliteral(token), " ", len(tokentext(token)), token == "a\tb"); }
    ("string_literal" m{^"}) -> { println("literal"); }
    ("string_literal" "a\tb") -> { println("wrong"); }
    ("function_call" ("identifier" "puts") *) as call -> { println(location(call)); }
}
END
expect_lines "$OUT" 'unit.c:2:20' '"a\tb" 31' literal

# 13.2: only a script may assign to root.
compile_with <<<'sub main { root = null; }'
expect_status 1
expect_match "$ERR" "^rules\.ast:1:[0-9]+: error: .*root"

# 2.10: attribution rules may put a graph of their own in place of the compiler's.
compile_with <<'END'
attribution rules { ("function_call" *) as call -> { graph.root = cfg_node("mine", call); } }
state machine m (only) { at * -> { println(node, " ", node.astnode); } }
END
expect_lines "$OUT" 'mine function_call'
