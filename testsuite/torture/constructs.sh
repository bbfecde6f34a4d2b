#!/bin/bash
# A fault is still found, and the code stays the same, in what GCC lowers in ways of its own.
. "$ASTL_TESTLIB"

RULES=-fplugin-arg-astl-rules=default,taint,bugprone,power-of-ten,$ROOT/scripts/measuring/torture/visit.ast

# finds FILE FLAG...: double-free is reported on the lines that say "again", and on no others.
finds() {
    "$GXX" "${@:2}" -S -o plain.s "$1"
    run astl_gxx "$RULES" "${@:2}" -S -o astl.s "$1"
    expect_status 0
    expect_same plain.s astl.s
    grep -n again "$1" | cut -d: -f1 >expected
    sed -nE 's/^[^:]*:([0-9]+):.*\[astl:double-free\]$/\1/p' "$ERR" | sort -nu >found
    expect_same expected found
}

cat >gnu.c <<'C'
void free(void *);
int _setjmp(void *) __attribute__((returns_twice));
typedef int Four __attribute__((vector_size(16)));

void nested(char *p) {
    void inner(char *q) { free(q); free(q); /* again */ }
    inner(p);
}
void computed(char *p, int n) {
    static void *const targets[] = {&&first, &&second};
    goto *targets[n];
first: free(p);
second: free(p); /* again */
}
void assembly(char *p) {
    free(p);
    __asm__ goto("" :::: out);
    return;
out: free(p); /* again */
}
int old_style(p, n) char *p; int n; {
    Four sums[n];
    sums[0] = (Four){n} + 1;
    free(p);
    return ({ free(p); sums[0][0]; }); /* again */
}
void jumps(char *p, void *buffer) {
    if (_setjmp(buffer)) return;
    free(p);
    free(p); /* again */
}
void parallel(char **all, int n) {
#pragma omp parallel for
    for (int i = 0; i < n; i++) {
        char *p = all[i];
        free(p);
        free(p); /* again */
    }
}
C
finds gnu.c -x c -O0
finds gnu.c -x c -O2 -fopenmp
finds gnu.c -x c -O1 -fsanitize=address,undefined
finds gnu.c -x c -O2 -fopenmp --param=ggc-min-expand=0 --param=ggc-min-heapsize=0

cat >coroutine.cc <<'C'
#include <coroutine>
extern "C" void free(void *);
struct Task {
    struct promise_type {
        Task get_return_object() { return {}; }
        std::suspend_never initial_suspend() { return {}; }
        std::suspend_never final_suspend() noexcept { return {}; }
        void return_void() {}
        void unhandled_exception() {}
    };
};
Task waits(char *p) {
    co_await std::suspend_always{};
    free(p);
    free(p); // again
}
C
finds coroutine.cc -std=c++20 -fcoroutines -O1

# The header is precompiled without the plugin and with it, and is gone when it is used.
cat >user.c <<'C'
#include "release.h"
void user(char *p) {
    release(p);
    free(p); /* again */
}
C
for language in c c++; do
    for precompile in "$GXX" astl_gxx; do
        echo '#include <stdlib.h>
static inline void release(char *p) { free(p); }' >release.h
        [[ $precompile == astl_gxx ]] && flags=("$RULES") || flags=()
        "$precompile" "${flags[@]}" -w -O2 -x "$language-header" release.h >/dev/null
        rm release.h
        finds user.c -x "$language" -O2
    done
done
