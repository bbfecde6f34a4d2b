#!/bin/bash
# astl check --whole-program: each check across files, and globals that nothing writes.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

cat >parts.h <<'EOF'
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
extern pthread_mutex_t mutex;
extern int is_verbose;
void drop(char *), finish(FILE *), log_event(void), skip(int *), touch(char *);
char *make(void);
EOF
cat >parts.c <<'EOF'
#include "parts.h"
pthread_mutex_t mutex;
int is_verbose;
void drop(char *p) { free(p); }
void finish(FILE *f) { fclose(f); }
void log_event(void) { pthread_mutex_lock(&mutex); pthread_mutex_unlock(&mutex); }
void skip(int *n) {}
void touch(char *p) { *p = 0; }
char *make(void) { return malloc(1); }
EOF
mkdir user
cat >user/user.c <<'EOF'
#include "../parts.h"
void frees(void) { char *p = malloc(1); drop(p); free(p); }
void leaks(void) { make(); }
void closes(FILE *f) { finish(f); fclose(f); }
void locks(void) { pthread_mutex_lock(&mutex); log_event(); pthread_mutex_unlock(&mutex); }
int reads(void) { int n; skip(&n); return n; }
void passes(void) { touch(NULL); }
void logs(void) { char *p = malloc(1); if (is_verbose) return; free(p); }
EOF
mkdir build
cat >build/compile_commands.json <<'EOF'
[{"directory": "../user", "file": "user.c", "command": "cc -c user.c"},
 {"directory": "..", "file": "parts.c", "command": "cc -O2 -c parts.c"}]
EOF
whole() {
    run "$ASTL" check --rules default --whole-program -p build --root . "$@"
}
faults=(user/user.c:{2:double-free,3:memory-leak,4:double-close,5:lock-double,6:uninitialized,7:null-deref})

run "$ASTL" check --rules default -p build
expect_findings user/user.c:8:memory-leak
whole
expect_status 1
expect_findings "${faults[@]}"
expect_match "$OUT" '^parts.c:4:.*note'
cp "$OUT" first
whole
expect_same "$OUT" first
expect_match "$ERR" '2 unchanged'
whole --exclude parts.c
expect_findings "${faults[@]}"

echo 'void set(void) { is_verbose = 1; }' >>parts.c
whole
expect_match "$ERR" '1 unchanged'
expect_findings "${faults[@]}" user/user.c:8:memory-leak

# A global is no constant if only a table holds its address, or if C++ computes its first value.
cat >flags.c <<'EOF'
#include <stdlib.h>
extern int listed, computed, one;
void by_table(void) { char *p = malloc(1); if (listed) return; free(p); }
void by_call(void) { char *p = malloc(1); if (computed) return; free(p); }
void by_value(void) { char *p = malloc(1); if (!one) return; free(p); }
EOF
echo 'extern int listed; int *options[] = {&listed};' >table.c
echo 'int compute(); int listed, computed = compute(), one = 1;' >values.cc
run "$ASTL" check --rules memory --whole-program flags.c table.c values.cc
expect_findings flags.c:{3,4}:memory-leak

# Two programs of one build, each with a function of one name.
for body in 'keeps ' 'frees free(p);'; do
    printf '#include <stdlib.h>\nvoid helper(char *p) { %s }\n' "${body#* }" >"${body%% *}.c"
    echo 'int main(void) { char *p = malloc(1); helper(p); free(p); }' >>"${body%% *}.c"
done
run "$ASTL" check --rules memory --whole-program keeps.c frees.c
expect_findings frees.c:3:double-free
run "$ASTL" check --rules memory --whole-program frees.c keeps.c
expect_findings frees.c:3:double-free

# A comment changes nothing in a unit but its findings.
sed -i '8s|$| // astl-ignore: memory-leak|' user/user.c
whole --unused-ignores
expect_findings "${faults[@]}"

# The diff of one file keeps a finding in another.
git init -q
commit start
whole --diff HEAD
expect_status 0
sed -i 's/\*p = 0/*p = 1/' parts.c
whole --diff HEAD
expect_findings user/user.c:7:null-deref

echo 'transformation rules { ("function_call" ("identifier" "drop") p) -> ("function_call" ("identifier" "free") p) }' >inline.ast
whole --rules inline --diff HEAD --budget 2
expect_status 2
expect_match "$ERR" 'budget of 2'
whole --rules inline
expect_match "$OUT" "^user/user.c:2:.*'free'.*astl:rewrite"

echo 'broken' >>parts.c
whole
expect_status 2
expect_match "$ERR" "'parts.c' was not checked: it does not compile"
