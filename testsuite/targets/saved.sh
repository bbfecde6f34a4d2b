#!/bin/bash
# A unit file keeps its target, so rules find in it what they find in the compile.
. "$ASTL_TESTLIB"

for source in pointers bits; do
    cp "$TESTDIR/$source.c" .
    run astl_gcc -O2 -fplugin-arg-astl-rules=default -fsyntax-only $source.c
    grep -oE '^[a-z.]+:[0-9]+:[0-9]+: warning: .*\[astl:.*' "$ERR" | sort >compiled
    expect_match compiled 'null-deref'
    run "$ASTL" check --rules default --whole-program $source.c -- -O2
    grep -E ': warning: ' "$OUT" | sort >saved
    expect_same compiled saved
done

# The value of a character in a quote is that which it has on the target.
cat >sign.c <<'C'
int f(char c) { return c == '\xff'; }
C
for kind in signed:-1:255 unsigned:255:-1; do
    IFS=: read -r sign same other <<<"$kind"
    run "$ASTL" grep "\$c == $same" sign.c -- "-f$sign-char"
    expect_status 0
    run "$ASTL" grep "\$c == $other" sign.c -- "-f$sign-char"
    expect_status 1
done

# Rules see the target's sizes.
cat >sizes.c <<'C'
long a = sizeof(long);
long double b = 1.0L;
C
cat >sizes.ast <<'A'
attribution rules {
   ("declaration" ? ("integer_constant" ?) as value) as d -> { println(type_of(d).size == constant_value(value)); }
   ("floating_constant" token) -> { println(tokenliteral(token) =~ m{L$} ? "long" : "plain"); }
}
A
run astl_gcc -fplugin-arg-astl-rules=sizes.ast -fsyntax-only sizes.c
expect_lines "$OUT" 1 long
