#!/bin/bash
# Independent branches must not multiply the work, and work past the budget is never silent.
. "$ASTL_TESTLIB"

branches() {
    echo '#include <pthread.h>'
    echo '#include <stdlib.h>'
    echo 'int step(void); static pthread_mutex_t locks[64];'
    echo 'void many(void) {'
    for i in $(seq 0 63); do
        echo "if (step()) { pthread_mutex_lock(&locks[$i]); char *p = malloc(1); step();"
        [ "$i" = "$1" ] || echo "free(p); pthread_mutex_unlock(&locks[$i]);"
        echo '}'
    done
    echo '}'
}

branches none >clean.c
run astl_gcc -fplugin-arg-astl-rules=default -c clean.c
expect_status 0
expect_lines "$ERR"

branches 40 >faulty.c
run astl_gcc -fplugin-arg-astl-rules=default -c faulty.c
expect_match "$ERR" "'locks\[40\]' is still held"
expect_match "$ERR" "'p' is leaked"

run astl_gcc -fplugin-arg-astl-rules=lock -fplugin-arg-astl-budget=50 -c faulty.c
expect_status 0
expect_match "$ERR" "faulty.c:4:.*note: .*skipped 'many'.*budget of 50 steps"
expect_no_match "$ERR" 'warning'

run astl_gcc -fplugin-arg-astl-rules=lock -fplugin-arg-astl-budget=lots -c faulty.c
expect_status 1
expect_match "$ERR" "takes a number of steps above 0, not 'lots'"
