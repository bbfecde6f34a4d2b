#!/bin/bash
# shellcheck disable=SC2016
. "$ASTL_TESTLIB"

mkdir -p src build
cat >src/shared.h <<'END'
#include <stdlib.h>
static inline void drop(void *p) { free(p); }
END
cat >src/a.c <<'END'
#include "shared.h"
void a(char *p, char *q) { free(p); free(q); }
#ifdef MORE
int more(int n) { return -n; }
#endif
END
printf '#include "shared.h"\r\nvoid b(char *p) {\r\n\tfree(p); /* `%%s` */\r\n}' >'src/b c.c'
echo 'int broken(' >src/broken.c

run "$ASTL" grep 'free($p)' src/a.c 'src/b c.c'
expect_status 0
expect_lines "$ERR"
expect_lines "$OUT" \
    'src/a.c:2:28:void a(char *p, char *q) { free(p); free(q); }' \
    'src/a.c:2:37:void a(char *p, char *q) { free(p); free(q); }' \
    'src/shared.h:2:36:static inline void drop(void *p) { free(p); }' \
    $'src/b c.c:3:9:\tfree(p); /* `%s` */'

run "$ASTL" grep -l --exclude '*.h' 'free($_) /* ` */' src/a.c 'src/b c.c'
expect_lines "$OUT" src/a.c 'src/b c.c'

run "$ASTL" grep -e '-$n' src/a.c
expect_status 1
expect_lines "$OUT"
expect_lines "$ERR"
run "$ASTL" grep -q -e '-$n' src/a.c -- -DMORE -Werror -Wall
expect_status 0
expect_lines "$OUT"

cat >build/compile_commands.json <<END
[{"directory": "$PWD/build", "file": "../src/a.c", "command": "cc -DMORE -c ../src/a.c -o a.o"}]
END
run "$ASTL" grep 'return $e;' -p build
expect_lines "$OUT" 'src/a.c:4:19:int more(int n) { return -n; }'

# As in grep, trouble with one file does not hide the matches in another.
run "$ASTL" grep 'free(q)' src/broken.c src/missing.c src/a.c
expect_status 2
expect_match "$OUT" '^src/a.c:2:37:'
expect_match "$ERR" "'src/broken.c' does not compile"
expect_match "$ERR" 'src/missing.c'
run "$ASTL" grep -q 'free(q)' src/broken.c src/a.c
expect_status 0

echo 'free(p)' >notes.txt
run "$ASTL" grep 'free($p)' notes.txt
expect_status 2
expect_match "$ERR" "did not read 'notes.txt'"

run "$ASTL" grep 'free($p, )' src/a.c
expect_status 2
expect_lines "$ERR" \
    "<pattern>:1:10: error: expected an expression, found ')'" \
    '    1 | free($p, )' \
    '      |          ^'
for pattern in '' '$e' 'f(`)'; do
    run "$ASTL" grep "$pattern" src/a.c
    expect_status 2
    expect_match "$ERR" '^<pattern>.*error'
done
run "$ASTL" grep
expect_status 2
run "$ASTL" grep 'free($p)'
expect_status 2
