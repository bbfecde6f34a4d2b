#!/bin/bash
# The command `astl fix`: its inputs, and how it treats files.
. "$ASTL_TESTLIB"

echo 'transformation rules { expand: ("+=" a b) -> ("=" a ("+" a b)) }' >expand.ast
old='void f(int a, int b) { a += b; }'
new='void f(int a, int b) { a = a + b; }'

echo "$old" >a.c
run "$ASTL" fix --dry-run --rules expand a.c
expect_status 0
expect_lines "$OUT" '--- a/a.c' '+++ b/a.c' '@@ -1 +1 @@' "-$old" "+$new"
expect_lines a.c "$old"

# Mode, links, line ends, a byte-order mark and Latin-1 survive, and nothing is left behind.
mkdir kept tmp
name="real \$x #.c"
printf '\xef\xbb\xbf/* \xe4 */ %s\r\n// end' "$old" >"kept/$name"
printf '\xef\xbb\xbf/* \xe4 */ %s\r\n// end' "$new" >expected
chmod 750 kept/*.c
ln -s "$name" kept/link.c
TMPDIR=$PWD/tmp run "$ASTL" fix --rules=expand kept/link.c
expect_lines "$ERR" 'astl: made 1 fix in 1 file'
expect_same "kept/$name" expected
run find kept tmp -mindepth 1 -printf '%y %m\n'
sort "$OUT" >listing
expect_lines listing 'f 750' 'l 777'

echo 'transformation rules { ("if" c s) -> ("while" c s) }' >loop.ast
printf 'void f(int a) {\r\n\tif (a) a--;\r\n}\r\n' >crlf.c
printf 'void f(int a) {\r\n\twhile (a)\r\n\t    a--;\r\n}\r\n' >expected
run "$ASTL" fix --rules loop crlf.c
expect_same crlf.c expected

echo 'transformation rules { ("string_literal" s) -> ("string_literal" {"\"ä\""}) }' >text.ast
printf '/* \xe4 */ void g(char *); void f(void) { g("a"); }\n' >latin.c
run "$ASTL" fix --rules text latin.c
expect_status 1
expect_match "$ERR" 'not in UTF-8'

# A header is fixed once, by way of a compilation database, and the build is not touched.
mkdir -p project/{src,include,build}
printf '#pragma once\nstatic inline void h(int a) { a += N; }\n' >project/include/h.h
echo '#include "../include/h.h"' >project/src/beside.h
printf '#include "beside.h"\n#include <h.h>\n%s\n' "$old" >project/src/one.c
printf '#include <h.h>\n%s\n' "$old" >project/src/two.cc
echo '-DN=2 -MD -MF two.d' >project/build/flags.rsp
cat >project/build/compile_commands.json <<EOF
[{"directory": "$PWD/project/build", "file": "../src/one.c",
  "command": "ccache $GCC -I ../include '-DN=(1 + 1)' -MMD -o one.o -c ../src/one.c"},
 {"directory": ".", "file": "$PWD/project/src/two.cc",
  "arguments": ["$GXX", "-I$PWD/project/include", "@flags.rsp", "-c", "../src/two.cc"]},
 {"directory": ".", "file": "start.S", "command": "cc -c start.S"}]
EOF
run "$ASTL" fix --rules expand -p project/build
expect_lines "$ERR" 'astl: made 3 fixes in 3 files'
expect_match project/include/h.h 'a = a \+ N;'
expect_lines project/src/two.cc '#include <h.h>' "$new"
run ls -A project/build
expect_lines "$OUT" compile_commands.json flags.rsp

# If one file would not compile, none is touched. That holds for a header too.
echo 'transformation rules { ("+=" a b) -> ("%=" a b) }' >remainder.ast
echo 'static void h(double a, double b) { a += b; }' >project/include/real.h
echo '#include "real.h"' >real.c
run "$ASTL" fix --rules remainder a.c real.c -- -I"$PWD/project/include"
expect_status 2
expect_match "$ERR" "^$PWD/project/include/real.h:1:.*invalid operands"
expect_match "$ERR" "'real.c' does not compile with the fixes; no file was changed"
expect_lines a.c "$old"
echo "#include \"$PWD/project/include/real.h\"" >absolute.c
run "$ASTL" fix --rules remainder absolute.c
expect_match "$ERR" 'cannot try the fixes.*absolute path'
expect_match project/include/real.h 'a \+= b'
echo 'int broken(' >broken.c
run "$ASTL" fix --rules expand a.c broken.c
expect_status 2
expect_match "$ERR" "'broken.c' does not compile"
expect_lines a.c "$old"

run "$ASTL" fix --rules expand --exclude 'a.*' a.c
expect_lines "$ERR" 'astl: made 0 fixes in 0 files'
run "$ASTL" fix --rules expand --disable expand a.c
expect_status 0
expect_lines a.c "$old"

refused() {
    run "$ASTL" fix "${@:2}"
    expect_status 2
    expect_match "$ERR" "$1"
}
echo 'sub main {}' >none.ast
echo 'transformation rules { ("+=" a b) -> ("unheard_of" a) }' >unheard.ast
echo '[{"file": 1},' >bad.json
echo '[{"file": "a.c"}]' >partial.json
refused "needs '--rules LIST'" a.c
refused "needs either" --rules expand
refused "did you mean '--dry-run'" --dryrun
refused "flags go behind '--'" --rules expand -O2 a.c
refused "cannot find the rule file 'missing.ast'" --rules missing a.c
refused "no unnamed set of transformation rules" --rules none a.c
refused "no print rule matches the operator 'unheard_of'" --rules unheard a.c
refused "missing.c: No such file" --rules expand missing.c
refused "tmp/compile_commands.json" --rules expand -p tmp
refused "bad.json:2:" --rules expand -p bad.json
refused "partial.json: entry 1: " --rules expand -p partial.json
ASTL_GCC=./no-gcc refused "cannot run './no-gcc'" --rules expand a.c
