#!/bin/bash
# The shipped checks do without a header's unused inline functions; a rule of one's own sees them.
. "$ASTL_TESTLIB"

cat >helpers.h <<'END'
#include <stdlib.h>
#define TWICE(statement) do { statement; statement; } while (0)
static inline void by_pointer(void *p) { TWICE(free(p)); }
static inline void inner(void *p) { free(p); }
static inline void outer(void *p) { inner(p); }
static inline void at_exit(void **p) { free(*p); }
static inline void early(void *p);
static inline void unused(void *p) { TWICE(free(p)); }
END
cat >main.c <<'END'
#include "helpers.h"
void (*const table[])(void *) = {by_pointer};
void nested(void *p) { outer(p); free(p); }
void scoped(void *p) { __attribute__((cleanup(at_exit))) void *own = p; free(p); }
void named_first(void *p) { early(p); free(p); }
#include "late.h"
END
echo 'static inline void early(void *p) { free(p); }' >late.h
cat >count.ast <<'END'
import memory;
attribution rules { ("function_definition" ("identifier" name) *) -> { println(name); } }
END

run astl_gcc -fplugin-arg-astl-rules=memory -c main.c
expect_status 0
for place in helpers.h:3 main.c:3 main.c:4 main.c:5; do
    expect_match "$ERR" "^$place:.*double-free"
done
mv "$ERR" postponed

run astl_gcc -fplugin-arg-astl-rules=count -c main.c
expect_lines "$OUT" by_pointer inner outer at_exit unused nested scoped named_first early
expect_same postponed "$ERR"
