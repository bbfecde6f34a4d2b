#!/bin/bash
# `astl dump`
. "$ASTL_TESTLIB"

mkdir src build
printf '\n\n\nint in_header;\n' >src/a.h
cat >src/a.c <<'END'
#include "a.h"
void say(const char *), stop(void) __attribute__((noreturn));
int first(int n) {
    while (n > LIMIT) {
        say("\"<b>&lt;\\N {a|b} é");
        n--;
    }
    if (n) { stop(); }

    return n;
}
void second(void) { second(); }
END
printf 'void legacy(void) { say("caf\xe9"); }\n' >>src/a.c
dump() { run "$ASTL" dump "$@" -- -DLIMIT=3; }

dump tree src/a.c:4
expect_lines "$OUT" '// src/a.c:4:5 in compound_statement in function_definition' \
    '("while" (">" ("identifier" "n") ("integer_constant" "3")) ("compound_statement" *))'
cp "$OUT" line-4
{ echo 'attribution rules {' && cat line-4 && echo '-> { println("pasted"); } }'; } >pasted.ast
run astl_gcc -fplugin-arg-astl-rules=pasted.ast -fsyntax-only -DLIMIT=3 src/a.c
expect_lines "$OUT" pasted
dump tree src/a.c:8:9
expect_match "$OUT" '"identifier" "stop"'
dump tree src/a.c
expect_match "$OUT" '"second"'
expect_no_match "$OUT" in_header
dump tree src/a.c --function second
expect_no_match "$OUT" '"first"'

echo "[{\"directory\": \"$PWD/src\", \"file\": \"a.c\", \"command\": \"$GCC -DLIMIT=3 -c a.c\"}]" >build/compile_commands.json
run "$ASTL" dump tree -p build src/a.c:4
check "a build gives the same tree" test "$(tail -n 1 "$OUT")" = "$(tail -n 1 line-4)"

# The edges by the numbers of their nodes, as Graphviz reads them.
dump graph src/a.c:6 --out first.dot
gvpr 'E { printf("%s>%s%s\n", $.tail.name, $.head.name, $.label); }' first.dot | sed 's/f0_//g' | sort -n >edges
expect_lines edges '1>2' '2>3 t' '2>7 f' '3>6' '6>2' '7>11 f' '7>8 t' '8>10 noreturn' '11>12'
dump graph src/a.c --out all.svg
expect_status 0
expect_lines "$ERR"
check "source text stays text" grep -qF '&lt;b&gt;&amp;lt;\\N {a|b}' all.svg
expect_match all.svg 'caf.351'

cat >door.ast <<'END'
import sm;
abstract state machine base: global { at push when shut -> ajar }
state machine door: base (shut, ajar) {
   sub complain() { err("open"); }
   at entry -> create {}
   at pull // a remark
      if t and when ajar -> shut
   at kick -> cut
   at look -> { println("no change"); }
   on close when ajar -> { complain(); }
}
state machine other (only) {}
END
run "$ASTL" dump machine door --rules door --out door.gv
gvpr 'E { printf("%s>%s %s%s\n", $.tail.name, $.head.name, $.color, $.label); }' door.gv |
    sed -E 's/(^|>)[0-9]+ /\1/g; s/\\l//; s/ +/ /g' | sort >edges
expect_lines edges '(any)>(end) at kick' '(start)>shut at entry' 'ajar>(end) red3 on close' \
    'ajar>shut at pull if t' 'shut>ajar at push'
run "$ASTL" dump machine --rules default --out default.svg
expect_status 0
expect_match default.svg '>released<'

refused() {
    dump "${@:2}"
    expect_status 2
    expect_lines "$OUT"
    expect_match "$ERR" "$1"
}
refused 'caret on line 9' tree src/a.c:9
refused "takes a number above 0, not '0'" tree src/a.c:0
refused 'absent.c' tree absent.c:1
refused 'holds line 2' graph src/a.c:2
refused "did you mean 'second'" graph src/a.c --function secnod
refused 'needs a suffix' graph src/a.c --out picture
refused 'not recognized' graph src/a.c --out picture.bad
check "no file is left" test ! -e picture.bad
refused "did you mean 'door'" machine dor --rules door
refused 'no state machine' machine --rules pasted
refused "'tree', 'graph' or 'machine'" src/a.c
run env PATH=/nonexistent "$ASTL" dump machine --rules door --out door.svg
expect_match "$ERR" 'install Graphviz'
