#!/bin/bash
# In a compile, a match is a warning with a fix-it that GCC's own options can use.
. "$ASTL_TESTLIB"

cat >rules.ast <<'EOF'
finding "plain_free" {summary -> "free accepts a null pointer"};
transformation rules {
   expand: ("+=" a b) -> ("=" a ("+" a b))
   plain_free: ("if" p ("expression_statement" ("function_call" ("identifier" "free") p)) as s) -> s
   ("while" c ("expression_statement" e) as s) -> ("while" c ("compound_statement" s))
}
EOF
cat >input.c <<'EOF'
#define ADD(x) x += 1
void free(void *);
void f(int a, int b, int *p) {
    a += b;
    ADD(a);
    if (p)
        free(p);
    while (a) a--;
}
EOF
compile() {
    run astl_gcc -fplugin-arg-astl-rules=rules.ast -c input.c "$@"
}

compile -fdiagnostics-parseable-fixits
expect_status 0
expect_match "$ERR" "^input.c:4:7: warning: 'a \+= b' can be rewritten as 'a = a \+ b' \[astl:expand\]"
expect_match "$ERR" '^fix-it:"input.c":\{4:5-4:11\}:"a = a \+ b"'
expect_match "$ERR" '^input.c:5:5: note: no fix is offered: the code comes from a macro'
expect_match "$ERR" '^input.c:6:5: warning: free accepts a null pointer \[astl:plain_free\]'
expect_match "$ERR" '^input.c:8:5: warning: .* \[astl:rewrite\]'

compile -fplugin-arg-astl-disable=all
expect_lines "$ERR"
compile -fplugin-arg-astl-error=expand
expect_status 1

compile -fdiagnostics-generate-patch
sed -n '/^--- input.c/,$p' "$ERR" | patch -s -o patched.c input.c
tail -n +4 patched.c >body
expect_lines body '    a = a + b;' '    ADD(a);' '    free(p);' '' \
    '    while (a) {' '        a--;' '    }' '}'

# The printer that patches use stays out of a program that has not imported it.
cat >own.ast <<'EOF'
transformation rules { ("none") -> ("none") }
print rules { (["+" "*"] a b) as n -> q{$a${operator(n)}$b} }
sub main { println(gentext(<("*" ("+" {1} {2}) {3})>)); gentext(root); }
EOF
run astl_gcc -fplugin-arg-astl-rules=own.ast -c input.c
expect_lines "$OUT" '1+2*3'
expect_match "$ERR" "no print rule matches the operator 'translation_unit'"
