#!/bin/bash
# A declaration that matches no function in any unit gets a warning.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

cat >own.ast <<'EOF'
import default;
import declarations;

table allocator_pairs += {node_new -> "node_fere"};
table handle_pairs += {port_open -> "port_close"};
table lock_pairs += {bus_claim -> "quite_unlike"};
table declarations += {
   pool_put -> "frees argument 2",
   "hooks->lock" -> "locks argument 1",
   "hooks.unlokc" -> "unlocks argument 1",
   DROP -> "frees argument 1",
   CLEAR -> "writes argument 1",
};
EOF
cat >one.c <<'EOF'
void *node_new(void), *port_open(void), pool_put(int, void *);
void node_here2(void) {}
#define DROP(p) pool_put(0, p)
#define CLEAR(p) (*(p) = 0)
void drop(int *p) { CLEAR(p); DROP(p); }
void *make(int how) { return how ? node_new() : port_open(); }
EOF
cat >two.c <<'EOF'
void node_free(void *), port_close(void *);
void (*const releasers[])(void *) = {node_free, port_close};
void bus_claim(void *bus) {}
extern struct { void (*lock)(void *), (*unlock)(void *); } hooks;
void pass(void *lock) { hooks.lock(lock); hooks.unlock(lock); }
EOF

expect_warnings() {
    local text='is declared in the rules, but matches no function in use'
    grep '^astl: warning' "$ERR" >warnings || true
    expect_lines warnings \
        "astl: warning: 'CLEAR' $text" \
        "astl: warning: 'hooks.unlokc' $text; did you mean 'hooks.unlock'?" \
        "astl: warning: 'node_fere' $text; did you mean 'node_free'?" \
        "astl: warning: 'quite_unlike' $text"
}

run "$ASTL" check --rules own one.c two.c
expect_status 0
expect_warnings
run "$ASTL" check --rules own one.c two.c
expect_match "$ERR" '2 unchanged'
expect_warnings
run "$ASTL" check --rules own --whole-program one.c two.c
expect_status 0
expect_warnings
database "$PWD" one.c two.c
run "$ASTL" check --rules own -p build
expect_warnings

# A compile says nothing, and leaves it to the gate.
run astl_gcc -fplugin-arg-astl-rules=own -fplugin-arg-astl-sarif=results/ -c one.c two.c
expect_lines "$ERR"
run "$ASTL" gate results
expect_status 0
expect_warnings

# The function may be in the unit that was not checked.
echo 'void broken(' >three.c
run "$ASTL" check --rules own one.c three.c
expect_status 2
expect_no_match "$ERR" 'matches no function'

run "$ASTL" check --rules default one.c two.c
expect_no_match "$ERR" 'warning'
