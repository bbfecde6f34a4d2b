#!/bin/bash
# inputs/printed.c is written as the printer writes, so it must come back unchanged.
. "$ASTL_TESTLIB"

echo 'struct pair { int x, y; int (*f)(int, int); }; int add(int, int);' >prelude.h
cat >show.ast <<'EOF'
import printer;
attribution rules {
   ("function_definition" *) as f -> { println(printable(f) ? gentext(f) : "unprintable"); }
}
EOF
show() {
    run astl_gcc -fplugin-arg-astl-rules=show.ast -fsyntax-only -include prelude.h "$@"
}
show "$TESTDIR/inputs/printed.c"
check "the printer's own text comes back" diff -u "$TESTDIR/inputs/printed.c" "$OUT"

echo 'void f(int n) { int a[n]; } void g(void) { struct { int m; } s; } void h(void) { asm(""); }' >odd.c
show odd.c
expect_lines "$OUT" unprintable unprintable unprintable

# What GCC has folded into operations of its own is printed as C that computes the same.
cat >folded.c <<'EOF'
int main(int n, char **words) {
    unsigned u = n + 0x80000000U;
    u = (u << 3 | u >> 29) + (u >> n | u << (32 - n));
    return __builtin_printf("%u %d %d\n", u, 2 * (n < 5 ? n : 5), __builtin_abs(n - 9)) < 0;
}
EOF
show folded.c
cp "$OUT" again.c
"$GCC" folded.c -o folded
"$GCC" again.c -o again
check "the printed program computes the same" diff <(./folded) <(./again)

cat >trees.ast <<'EOF'
import printer;
print rules { ("[]" a i) -> q{at($a, $i)} }
sub main {
   var a = <("identifier" {"a"})>;
   var done = <("return")>;
   println(gentext(<("unary-" ("unary-" ("prefix--" a)))>));
   println(gentext(<("if" a ("while" a ("if" a done)) done)>));
   println(gentext(<("+" a ("[]" a a))>));
}
EOF
run "$ASTL" run trees.ast
expect_lines "$OUT" '- - --a' 'if (a) {' '    while (a)' $'\tif (a)' $'\t    return;' '} else return;' \
    'a + at(a, a)'
