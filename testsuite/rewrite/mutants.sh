#!/bin/bash
. "$ASTL_TESTLIB"

mkdir one two
echo 'static int half(int n) { return n / 3; }' >half.h
cat >one/a.c <<'EOF'
#include "../half.h"
#define LOW(n) (n < 0)
void g(int);
void f(int a, int b, char *p, char *q) {
    if (a < b && LOW(b))
        g(half(p - q));
}
EOF
printf '#include "../half.h"\nint h(int a) { return a == 1; }\n' >two/a.c

changes() {
    tail -n +2 "$1/index.tsv" | while IFS=$'\t' read -r mutant rule file line column _; do
        echo "$rule ${file#"$PWD"/}:$line:$column $(diff "$file" "$1/$mutant" | sed -n 's/^> *//p')"
    done >changes
}

run "$ASTL" mutate --rules mutate --out out/new one/a.c two/a.c
expect_status 0
expect_lines "$ERR" "astl: wrote 6 mutants to 'out/new'; skipped.tsv lists 1 match without one"
changes out/new
expect_lines changes \
    'arithmetic half.h:1:35 static int half(int n) { return n * 3; }' \
    'negated_condition one/a.c:5:5 if (!(a < b && LOW(b)))' \
    'logical one/a.c:5:15 if (a < b || LOW(b))' \
    'relational one/a.c:5:11 if (a <= b && LOW(b))' \
    'deleted_call one/a.c:6:9 ;' \
    'relational two/a.c:2:25 int h(int a) { return a != 1; }'
expect_match out/new/skipped.tsv $'^the code comes from a macro\trelational\t.*/one/a.c\t5\t18\t'

# Compiles that share the directory make the same files.
for source in one/a.c two/a.c; do
    astl_gcc -fplugin-arg-astl-rules=mutate -fplugin-arg-astl-mutants=built -c "$source" -o "$source.o" &
done
wait
check "the plugin agrees with the command" diff -r -x '*.tsv' out/new built
check "so do the lists" diff <(cut -f 1-5 out/new/index.tsv | sort) <(cut -f 1-5 built/index.tsv | sort)

# A unit's new mutants take the place of its old ones, and of nothing else.
touch out/new/notes.txt
echo 'int h(int a) { return a > 1; }' >two/a.c
run "$ASTL" mutate --rules mutate --out out/new two/a.c
changes out/new
expect_match changes 'a >= 1'
check "6 mutants, 2 lists and the notes" test "$(find out/new -type f | wc -l)" = 9

echo 'int none;' >none.c
run "$ASTL" mutate --rules mutate --out out/new none.c
expect_status 2
expect_match "$ERR" 'no matching transformation rule found'
run astl_gcc -fplugin-arg-astl-rules=mutate -fplugin-arg-astl-mutants=built -c none.c
expect_status 1
expect_match "$ERR" 'no matching transformation rule found'
run "$ASTL" mutate --rules mutate --out out/new none.c two/a.c
expect_status 0

mkdir foreign
echo mine >foreign/index.tsv
run "$ASTL" mutate --rules mutate --out foreign two/a.c
expect_match "$ERR" "'foreign/index.tsv' is not a list of mutants"
expect_lines foreign/index.tsv mine
run "$ASTL" mutate --rules mutate --out none.c/below two/a.c
expect_match "$ERR" "cannot make the directory 'none.c"
run "$ASTL" mutate --rules mutate two/a.c
expect_match "$ERR" "needs '--out DIR'"
