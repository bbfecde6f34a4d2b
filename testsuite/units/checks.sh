#!/bin/bash
# The shipped checks, which need each node's steps, find the same on a unit file as in the compile.
. "$ASTL_TESTLIB"

echo 'import "default"; sub main { run_state_machines(parse(args[0])); }' >one.ast
findings() {
    sed -nE 's/ \[CWE-[0-9]+\]//; /warning: .*\[astl:/p' "$ERR" | sort >"$1"
}
cp "$TESTDIR/inputs/faults.c" .
run astl_gcc -fplugin-arg-astl-rules=default -fplugin-arg-astl-unit=unit -S faults.c
findings compiled
run "$ASTL" run one.ast unit
findings saved
expect_same compiled saved
expect_match saved 'astl:lock-held'
expect_match saved 'astl:double-free'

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
