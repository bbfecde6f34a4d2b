#!/bin/bash
# Among many sources, `astl grep` compiles only those that may call what the pattern calls.
# shellcheck disable=SC2016
. "$ASTL_TESTLIB"

cat >logging-gcc <<END
#!/bin/bash
printf '%s\n' "\$@" >>"$PWD/arguments"
exec $GCC "\$@"
END
chmod +x logging-gcc
export ASTL_GCC=$PWD/logging-gcc

mkdir include system
echo 'void wipe(int), other(int);' >system/library.h
echo '#define SYSTEM_CLEAR(n) wipe(n)' >>system/library.h
cat >include/macros.h <<'EOF'
#ifndef MACROS_H
#define MACROS_H
#include <library.h>
#include <stdio.h>
#ifdef ON_ANOTHER_SYSTEM
#include <not-here.h>
#endif
#define CLEAR(n) RESET(n)
#define RESET(n) wipe(n)
#define JOIN(a, b) a##b
#define ENDING(a) a##pe
#define STARTING(b) RE##b
#define AROUND(middle) un##middle##pe
#define HANDLER(name) handle_##name
#define SAY(format, ...) printf(format, ##__VA_ARGS__)
#define SHADOW(wipe) other(wipe)
#define WIPER(name) void name(void) { wipe(1); }
#define BEGIN {
#define END }
#ifdef __cplusplus
extern "C" {
#endif
void wipe(int);
#ifdef __cplusplus
}
#endif
#endif
EOF
echo 'static inline void in_header(void) { wipe(1); }' >include/inline.h
printf '#include <library.h>\n#include <inline.h>\n' >include/chain.h

source_file() {
    printf '#include "macros.h"\n%s\nvoid f(void) { %s; }\n' "${3:-}" "$2" >"$1.c"
}
search() {
    : >arguments
    run "$ASTL" grep -l "$1" ./*.c -- -Iinclude -isystem system "${@:2}"
    sed -n 's|^\./\(.*\)\.c$|\1|p' arguments | sort >compiled
}

source_file quiet-comment 'other(1) /* wipe(1) */' '// wipe'
source_file quiet-string 'SAY("wipe(%d)", 1)'
source_file quiet-paste 'HANDLER(it)()' 'void handle_it(void);'
source_file quiet-parameter 'SHADOW(1)'
source_file quiet-longer 'wipe_all()' 'void wipe_all(void);'
for number in 1 2 3 4; do
    source_file "quiet-$number" 'other(1)'
done
search 'wipe($n)'
expect_status 1
expect_lines compiled

# The flags can define and include, too.
search 'wipe($n)' -Dother=wipe
expect_match "$OUT" quiet-1.c
echo '#define other wipe' >renames.h
for flag in -include -imacros; do
    search 'wipe($n)' "$flag" renames.h
    expect_match "$OUT" quiet-1.c
done
search 'wipe($n)' -include chain.h
expect_match "$OUT" inline.h
search 'wipe($n)' -x c++
expect_match compiled quiet-1

source_file plain 'wipe(1)'
source_file macro 'CLEAR(1)'
source_file system-macro 'SYSTEM_CLEAR(1)'
source_file joined 'JOIN(wi, pe)(1)'
source_file ending 'ENDING(wi)(1)'
source_file starting 'STARTING(SET)(1)'
source_file around 'int AROUND(used; wi)(1)'
source_file continued $'wi\\\npe(1)'
source_file after-quote $'other(\'"\'); wipe(1)'
source_file raw 'SAY(R"(" /*)"); wipe(1) /* */'
source_file digraph 'TWICE(wi, pe)(1)' '%:define TWICE(a, b) a %:%: b'
source_file header '' '/* first */ # include "chain.h"'
source_file computed '' $'#define HEADER "chain.h"\n#include HEADER'
source_file defined '' 'static WIPER(g)'
source_file braceless '' 'void g(void) BEGIN wipe(1); END'
source_file branches '' $'void g(int a) { if (a) {\n#if 0\n}\n#else\n}\n#endif\nwipe(1); }'
echo 'wipe(1);' >include/statements.h
source_file within $'\n#include "statements.h"\n'
printf '\xEF\xBB\xBF#include "macros.h"\r#define GO \\\r CLEAR\rvoid f(void) { GO(1); }' >saved.c
search 'wipe($n)'
expect_status 0
expect_lines compiled after-quote around braceless branches computed continued defined digraph ending \
    header joined macro plain raw saved starting system-macro within
sort "$OUT" >sifted
for file in ./*.c; do
    "$ASTL" grep -l 'wipe($n)' "$file" -- -Iinclude -isystem system || true
done | sort -u >one-by-one
expect_same sifted one-by-one

# Each function that the pattern calls must be there.
search '{ other($a); wipe($b); }'
expect_match "$OUT" after-quote.c
expect_no_match compiled '^plain$'

# Matches outside all braces.
source_file heading '' $'#define HEADING(name) int name(int n)\nHEADING(g) { return n; }'
search 'HEADING(...)'
expect_match "$OUT" heading.c
source_file length '' 'int count(int); int g(int n, int a[count(n)]) { return a[0]; }'
source_file made-length '' $'#define ARRAY(n) int a[n]\nint count(int); int g(int n, ARRAY(count(n))) { return 0; }'
search 'count(...)'
expect_match compiled made-length
expect_match "$OUT" '/length.c'

# A missing header might have had the macro, so the compile has to complain.
source_file lost 'other(1)' '#include <lost.h>'
search 'wipe($n)'
expect_status 2
expect_match "$ERR" "lost.c' does not compile"
