#!/bin/bash
# `stats` names the machines, rules and functions that ran, with their steps.
. "$ASTL_TESTLIB"

cat >count.ast <<'END'
import lock;
attribution rules {
   ("function_call" ("identifier" "step")) -> {}
}
END
cat >count.c <<'END'
#include <pthread.h>
void step(void);
void idle(void) { step(); }
void busy(pthread_mutex_t *lock) {
    pthread_mutex_lock(lock);
    step();
    step();
    pthread_mutex_unlock(lock);
}
END

run astl_gcc -fplugin-arg-astl-rules=count -fplugin-arg-astl-stats -c count.c
expect_status 0
expect_lines "$OUT"
expect_match "$ERR" '^astl: +[0-9.]+ +[1-9][0-9]*  lock$'
expect_match "$ERR" '^astl: +[0-9.]+ +[1-9][0-9]*  busy, count\.c:4:'
expect_no_match "$ERR" 'idle'

sed -i 1d count.ast
run astl_gcc -fplugin-arg-astl-rules=count -fplugin-arg-astl-stats -c count.c
expect_match "$ERR" '^astl: +[0-9.]+ +3  count\.ast:2$'

run astl_gcc -fplugin-arg-astl-rules=count -c count.c
expect_lines "$ERR"
