#!/bin/bash
# The fixes of bugprone.ast, as C and as C++. What they make has no finding left.
. "$ASTL_TESTLIB"

write() {
    cat >"$1" <<END
#include <stdlib.h>
#include <string.h>
struct key { char name[32]; };
int next(void);
void *f(struct key *key, const char *s, int n) {
$2
}
END
}

write before.c '    memset(key->name, n + 1, 0);
    memset(key, 0, sizeof key);
    strncat(key->name, s, sizeof(key->name));
    if (n = next() < 0) { return NULL; }
    return (char *)malloc(strlen(s + 1));'
write after.c '    memset(key->name, 0, n + 1);
    memset(key, 0, sizeof *key);
    strncat(key->name, s, sizeof(key->name) - strlen(key->name) - 1);
    if ((n = next()) < 0) { return NULL; }
    return (char *)malloc(strlen(s) + 1);'

for language in c c++; do
    cp before.c input.c
    run "$ASTL" fix --rules bugprone input.c -- -x "$language"
    expect_match "$ERR" 'made 5 fixes'
    expect_same input.c after.c
    run "$ASTL" check --rules bugprone input.c -- -x "$language"
    expect_status 0
done
