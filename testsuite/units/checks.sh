#!/bin/bash
# The shipped checks, which need each node's steps, find the same on a unit file as in the compile.
. "$ASTL_TESTLIB"

echo 'import "default"; sub main { run_state_machines(<("program" {[parse(args[0])]}...)>); }' >one.ast
findings() {
    sed -nE 's/ \[CWE-[0-9]+\]//; /warning: .*\[astl:/p' "$ERR" | sort >"$1"
}
touch all
while read -r source; do
    run astl_gcc -fplugin-arg-astl-rules=default -fplugin-arg-astl-unit=unit -S "$source"
    findings compiled
    run "$ASTL" run one.ast unit
    findings saved
    check "${source##*/} has the same findings" diff compiled saved
    cat compiled >>all
done < <(find "$ROOT/testsuite/checks" -name '*.c' -o -name '*.cc' | sort)
expect_match all 'astl:lock-held'

cat >both.ast <<'EOF'
import lock;
sub main { run_state_machines(<("program" {[parse("a.c"), parse("b.c")]}...)>); }
EOF
cat >a.c <<'EOF'
#include <pthread.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void inner(void);
void outer(void) { pthread_mutex_lock(&m); inner(); pthread_mutex_unlock(&m); }
EOF
cat >b.c <<'EOF'
#include <pthread.h>
extern pthread_mutex_t m;
void inner(void) { pthread_mutex_lock(&m); pthread_mutex_unlock(&m); }
EOF
run "$ASTL" run both.ast
expect_match "$ERR" 'astl:lock-double'
sed -i 's/^extern/static/' b.c
run "$ASTL" run both.ast
expect_lines "$ERR"
