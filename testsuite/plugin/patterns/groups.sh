#!/bin/bash
# A group of rewrites is one finding with one fix, or has no fix at all.
. "$ASTL_TESTLIB"

cat >spin.ast <<'END'
pattern call(name, argument) = ("function_call" ("identifier" name) argument);
transformation rules {
    spin: ("function_definition" *) -> rules {
        call("lock", m) -> ("function_call" ("identifier" "spin_lock") m)
        call("unlock", m) -> ("function_call" ("identifier" "spin_unlock") m)
    }
}
END
cat >locks.c <<'END'
int lock(int), unlock(int), spin_lock(int), spin_unlock(int);
#define RELEASE(m) unlock(m)
void both(int m) {
    lock(m); /* stays */
    if (m  >  1) { unlock(lock(m)); return; }
    unlock(m);
}
void half(int m) { lock(m); }
void hidden(int m) { lock(m); RELEASE(m); }
END
sed -E '4,6s/\b(un)?lock\(/spin_&/g' locks.c >expected.c

run astl_gcc -fplugin-arg-astl-rules=spin.ast -fdiagnostics-parseable-fixits -c locks.c
expect_status 0
check "one warning for each function that has both" test "$(grep -c 'astl:spin' "$ERR")" = 2
check "a fix-it on each changed line" test "$(grep -c '^fix-it:' "$ERR")" = 3
expect_match "$ERR" 'locks.c:9:.*no fix is offered'

run "$ASTL" fix --rules spin.ast locks.c
expect_status 1
expect_same locks.c expected.c

cat >own.ast <<'END'
transformation rules {
    "use-pool": ("function_definition" *) and <... `$p = malloc($_)` ...> -> rules {
        `$p = malloc($size)` -> `$p = pool_get($size)`
        `if ($p) free($p);` -> `pool_put($p);`
    }
}
END
cat >pool.c <<'END'
#include <stdlib.h>
void *pool_get(size_t), pool_put(void *);
void f(long *other) {
    long *p;
    p = malloc(sizeof *p);
    if (other) free(other);
    if (p != NULL) { free(p); }
}
END
sed '5s/malloc/pool_get/; 7s/if.*/pool_put(p);/' pool.c >expected.c
run "$ASTL" fix --rules own.ast pool.c
expect_status 0
expect_same pool.c expected.c
