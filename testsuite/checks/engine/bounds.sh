#!/bin/bash
# `stats` counts each bound that the tracker meets, and a trace says where it gave up on a value.
. "$ASTL_TESTLIB"

cat >shared.h <<'EOF'
#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
int any(void);
void keep(void *), *cursor_open(void), cursor_close(void *);
extern int cells[];
extern pthread_mutex_t locks[];
#define lock(i) pthread_mutex_lock(&locks[i])
#define unlock(i) pthread_mutex_unlock(&locks[i])
EOF

# repeat COUNT TEXT: a line for each round, with @ for its number and % for the one before.
repeat() {
    for ((i = 1; i <= $1; i++)); do
        local line=${2//@/$i}
        echo "${line//%/$((i - 1))}"
    done
}

# explore RULES LINE TEXT...: traces that line of the code, and fills `counts` and `remarks`.
explore() {
    printf '%s\n' "${@:3}" >code.c
    run astl_gcc -w -include shared.h -fplugin-arg-astl-rules="$1" -fplugin-arg-astl-stats \
        -fplugin-arg-astl-trace="code.c:$2" -fplugin-arg-astl-budget="${budget:-200000}" -S code.c
    expect_status 0
    sed -n '/Times  Bound/,$s/^astl: *//p' "$ERR" | tee -a all-counts >counts
    sed -nE 's/^code.c:([0-9]+):[0-9]+: trace: (.* gave up )/\1: \2/p' "$OUT" >remarks
}

# ---- Reasons that are no bounds

explore memory 1 'void f(void) { free(malloc(1)); }'
expect_lines counts
expect_lines remarks

# Only the function with the traced line is explained, but all of it.
explore memory 6 \
    'void *global; void before(void) { char *b = malloc(1); global = b; keep(cells); }' \
    'static void sometimes(char *p) { if (cells[0]) free(p); }' \
    'static void store(char *p) { global = p; keep(cells); }' \
    'void f(void) {' \
    '    char *p = malloc(1);' \
    '    if (!p) return;' \
    '    global = p; keep(cells);' \
    '    char *q = malloc(1); sometimes(q);' \
    '}' \
    'void after(void) { char *a = malloc(1); global = a; keep(cells); }'
expect_lines remarks \
    "7: 'memory' gave up on 'p': it escapes to where other code may keep it" \
    "8: 'memory' gave up on 'q': the callee may or may not change it, and does not say which"

explore examples/cursor 2 'void *global; static void store(void *c) { global = c; keep(cells); }' \
    'void f(void) { void *c = cursor_open(); store(c); }'
expect_lines remarks "2: 'cursor' gave up on 'c': it escapes or is forgotten in the callee"

explore memory 1 'void f(jmp_buf b) { char *p = malloc(1); setjmp(b); }'
expect_match remarks "'p': the callee may return twice"

explore null 1 'int f(int n) { int *p = NULL; while (n--) p = cells; return *p; }'
expect_match remarks "'p': its path is only a guess"

# ---- Bounds on values and on one path

explore lock 1 'void f(int n) { lock(0); switch (n) {' "$(repeat 12 'case @0:')" 'any(); } unlock(0); }'
explore lock 1 'void f(int n) { lock(0);' "$(repeat 12 'n *= n + @;')" 'cells[0] = n; unlock(0); }'
expect_lines counts 'Times  Bound' '1  a term is too deep (bound: 8)'
expect_lines remarks

explore lock 1 'static const struct { int a, b, c, d, e; } table[] = {' "$(repeat 60 '{@, @, @, @, @},')" '};' \
    'int f(void) { const int *p = &table[0].a; lock(0); unlock(0); return p[0] + p[299]; }'
explore lock 1 'struct n { struct n *n; };' 'void f(struct n *p) { lock(0); keep(p->n->n->n->n); unlock(0); }'
explore lock 1 'void f(void) { lock(0);' "$(repeat 90 'if (cells[@]) abort();')" 'unlock(0); }'
explore lock 1 'void f(void) { lock(0);' "$(repeat 130 'cells[@] = @;')" 'if (*cells) *cells = 2; unlock(0); }'

explore null 1 'void f(void) { char *p = NULL;' "$(repeat 3 'if (any()) return;')" '*p = 1; }'
expect_lines remarks "5: 'null_pointer' gave up on 'p': an instance depends on too many branches (bound: 2)"

explore lock 1 'void f(int n) { for (int i = 0; i < n; i++) lock(i); }'
expect_match remarks "'locks\[i\]': one place in a loop starts too many instances"
explore memory 1 'void f(void) {' "$(repeat 520 'char *p@ = malloc(1);')" 'while (any()) free(malloc(1)); }'
expect_match remarks "^522: .*'p520': a loop has too many instances"

explore lock 1 'void f(void) {' "$(repeat 11 'lock(@); unlock(@);')" '}'
expect_match counts '^2  a path has too many idle instances \(bound: 8\)$'
expect_lines remarks \
    "11: 'lock' gave up on 'locks[1]': a path has too many idle instances (bound: 8)" \
    "12: 'lock' gave up on 'locks[2]': a path has too many idle instances (bound: 8)"

# ---- Bounds where paths meet

explore lock 1 'void f(void) {' "$(repeat 64 'if (any()) lock(@);')" '}'
expect_match remarks "'locks\[3\]': too many paths meet \(bound: 12\)"
explore lock 1 'void f(void) { lock(0);' "$(repeat 6 'int a@ = 0, b@ = 0; if (any()) a@ = 1@, b@ = 2@;')" \
    "$(repeat 6 'cells[@] = a@ + b@;')" 'lock(0); }'
explore lock 1 'void f(int n, int *a, int *b) { switch (n) {' \
    "$(repeat 5 'case @: *a = 1@, *b = 2@; break;')" '} lock(0); }'
explore lock 1 'void f(void) { lock(0); int a0 = 0;' "$(repeat 9 'int a@ = 0;')" 'while (any()) {' \
    "$(repeat 9 'a% = a@;')" 'a9 = 1; } cells[0] = a0; unlock(0); }'
expect_match remarks "'locks\[0\]': a loop does not settle"

# ---- Bounds on calls

explore examples/cursor 2 'static void g(void *c, int n) {}' 'void f(void) { void *c = cursor_open();' \
    "$(repeat 66 'g(c, @);')" 'cursor_close(c); }'
expect_lines remarks \
    "67: 'cursor' gave up on 'c': a callee is explored for too many callers (bound: 64)" \
    "68: 'cursor' gave up on 'c': a callee is explored for too many callers (bound: 64)"
explore examples/cursor 2 "static void g(void *c, int n) { $(repeat 99 'any();' | xargs) }" \
    'void f(void) { void *c = cursor_open();' "$(repeat 20 'g(c, @);')" 'cursor_close(c); }'
expect_match remarks "'c': a callee takes too many steps for its callers"

explore memory 1 'void g0(char *p) {}' "$(repeat 14 'void g@(char *p) { g%(p); }')" \
    'void f(void) { g14(malloc(1)); }'
explore memory 1 'void g(char *p, int n) { if (n) g(p, n - 1); }' 'void f(void) { g(malloc(1), 9); }'
explore lock 1 'static pthread_mutex_t own;' 'void g0(void) { lock(0); unlock(0); }' \
    "$(repeat 5 'void g@(void) { g%(); }')" \
    'void f(void) { pthread_mutex_lock(&own); g5(); pthread_mutex_unlock(&own); }'
explore lock 6 'void g0(void) { lock(0); }' "$(repeat 6 'void g@(void) { g%(); }')"
expect_lines remarks \
    "6: 'lock' gave up on 'locks[0]': an unchanged instance comes out of too many calls (bound: 5)"
explore lock 1 'static void g(void) {' "$(repeat 20 'unlock(0); lock(0);')" '}' \
    'void f(void) { lock(0); g(); unlock(0); }'
explore memory 1 'void f(void) { while (any()) { void *p = malloc(1);' "$(repeat 14000 'any();')" \
    'free(p); } }'
expect_match counts "a loop's instances take too many steps"
budget=2 explore lock 1 'void f(void) { lock(0); any(); any(); unlock(0); }'
expect_match counts 'a function takes more steps than the budget'

# ---- Each bound of the header has been counted above, and has its row in the manual

sed -nE 's/^BOUND\([A-Z_]+, ([0-9]+), "(.*)"\);$/\1 \2/p' "$ROOT/astl-core/track/domain/bounds.h" >bounds
check "the bounds were found" test "$(wc -l <bounds)" -eq "$(grep -c '^BOUND' "$ROOT/astl-core/track/domain/bounds.h")"
while read -r value words; do
    check "counted: $words" grep -qF "$words (bound: $value)" all-counts
    check "described: $words" grep -qF "| $words | $value |" "$ROOT/docs/tracking.md"
done <bounds
