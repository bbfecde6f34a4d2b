#!/bin/bash
# An entry that cannot be understood is an error that names it.
. "$ASTL_TESTLIB"

echo 'void put(int, void *); void use(void *p) { put(0, p); }' >use.c

compile() {
    printf 'import default;\nimport declarations;\ntable declarations += {put -> %s};\n' "$1" >own.ast
    run astl_gcc -fplugin-arg-astl-rules=own -fsyntax-only use.c
}

refuses() {
    compile "$1"
    expect_status 1
    expect_match "$ERR" "error: in the declaration of 'put': $2.*astl:bad-declaration"
}

accepts() {
    compile "$1"
    expect_status 0
    expect_lines "$ERR"
}

refuses '"fress argument 2"' "unknown word 'fress'; did you mean 'frees'\?"
refuses '"frees arguemnt 2"' "unknown word 'arguemnt'; did you mean 'argument'\?"
refuses '"destroys argument 2"' "unknown word 'destroys'; a phrase starts with one of: allocates, closes, "
refuses '"frees 2"' "after 'frees', expected 'argument', not '2'"
refuses '"frees argument 0"' "after 'argument', expected an argument's number"
refuses '"frees argument"' "after 'argument', expected an argument's number"
refuses '"frees argument 2 keeps argument 1"' "after '2', expected a comma, not 'keeps'"
refuses '"locks argument 2, succeeds if result = 0"' "after 'result', expected one of == !="
refuses '""' 'a phrase is missing'
refuses '{frees -> 2}' 'it must be a string'
refuses '"frees argument 1, frees argument 2"' 'it may say only once what it frees'
refuses '"tries to lock argument 2"' "'tries to lock' needs"
refuses '"frees argument 2, succeeds if result == 0"' "'succeeds if' needs"
refuses '"frees argument 3"' 'it names an argument that the function does not have'
refuses '"allocates result"' 'it speaks of a result, but the function returns void'

accepts '"frees argument 2"'
accepts '"  reads argument 2,writes   argument 2 "'
accepts '"keeps argument 1, keeps argument 2"'
accepts '"unlocks global big_lock"'
accepts '"never returns"'

# A leak of a struct belongs to the memory check.
echo 'struct text { char *bytes; }; void put(struct text *); void use(void) { struct text t; put(&t); }' >use.c
compile '"sets up argument 1"'
expect_match "$ERR" 'astl:memory-leak'
sed -i 's/import default/import lock/' own.ast
run astl_gcc -fplugin-arg-astl-rules=own -fsyntax-only use.c
expect_lines "$ERR"
