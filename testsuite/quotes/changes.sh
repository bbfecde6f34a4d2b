#!/bin/bash
# A tree that rules have changed is matched as it is now, not as it was written.
. "$ASTL_TESTLIB"

cat >input.c <<'END'
int f(int), g(int);
int h(int n) { return f(g(n) + 1) + f(sizeof(n)); }
END
cat >rules.ast <<'END'
import printer;
inplace transformation rules unwrap { `g($e)` -> `$e` }
sub count(tree) {
   println(len(tree matches all <... `f(g($_) + 1)` ...>), len(tree matches all <... `f(n + 1)` ...>),
      len(tree matches all <... `f(sizeof(n))` ...>));
}
sub main { var tree = len(args) ? parse(args[0]) : root; count(tree); unwrap(tree); count(tree); }
END
run astl_gcc -fsyntax-only -fplugin-arg-astl-rules=rules.ast input.c
expect_lines "$OUT" 101 011
run "$ASTL" run rules.ast input.c
expect_lines "$OUT" 101 011
