# shellcheck shell=bash
# Assertions on what `astl fix` makes of a function's body. The rule is set by `rule`.

PRELUDE='#include <stddef.h>
#define OPEN 1 + 2
#define OPEN_B b + 1
#define TWO 2
#define CLOSED (b + 1)
#define SUM(x, y) ((x) + (y))
#define SAME(x) x
#define BOTH() g(1); g(2)
#define ONCE() do { g(1); g(2); } while (0)
#define NOTHING(x)
#define GONE 3 + 4
enum { FOUR = 4 };
struct s { int m; };
int g(int), h(int, int);
void free(void *);
int f(int a, int b, int c, int *p, struct s *q, long n) {'

rule() {
    printf 'transformation rules { %s }\n%s\n' "$1" "${2:-}" >rule.ast
}

write_body() {
    printf '%s\n%s\nreturn 0; }\n#undef GONE\n' "$PRELUDE" "$1" >"$2"
}

fix_gives() {
    write_body "$1" input.c
    write_body "$2" expected.c
    "$ASTL" fix --rules rule.ast input.c -- -w "${FLAGS[@]}" 2>messages || (($? == 1))
    cat messages
    diff -u expected.c input.c && grep -Eq -- "$3" messages
}

FLAGS=()

# rewrites BEFORE AFTER
rewrites() {
    check "$1 becomes $2" fix_gives "$1" "$2" '^astl: made [1-9]'
}

# refuses BODY REASON
refuses() {
    check "no fix for $1" fix_gives "$1" "$1" "no fix is offered: .*$2"
}
