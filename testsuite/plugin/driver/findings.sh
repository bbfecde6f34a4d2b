#!/bin/bash
# Findings obey the plugin's arguments and GCC's own.
. "$ASTL_TESTLIB"

cp "$TESTDIR"/inputs/{calls.ast,gets.c} .
compile() { run astl_gcc -fplugin-arg-astl-rules=calls -c gets.c "$@"; }

compile
expect_status 0
expect_lines "$ERR" "gets.c: In function 'main':" \
    "gets.c:5:13: warning: 100%s unsafe [CWE-242] [astl:no-gets]" \
    "    5 |     return !gets(line);" "      |             ^~~~~~~~~~" \
    "gets.c:5:18: note: into this" \
    "    5 |     return !gets(line);" "      |                  ^~~~"

for quiet in -w -fplugin-arg-astl-disable=other,no-gets -fplugin-arg-astl-disable=all \
    '-fplugin-arg-astl-exclude=g*.c'; do
    compile "$quiet"
    expect_status 0
    expect_lines "$ERR"
done

for strict in -Werror -fplugin-arg-astl-error=no-gets; do
    rm -f gets.o
    compile "$strict"
    expect_status 1
    expect_match "$ERR" '^gets.c:5:13: error: .*\[astl:no-gets\]$'
    check "no object is left" test ! -e gets.o
done

compile -Werror -fplugin-arg-astl-no-error=no-gets
expect_status 0
expect_match "$ERR" 'warning: 100%s'

compile -fdiagnostics-color=always
expect_match "$ERR" $'\e\\[[0-9;]*m.*warning'

# GCC 16 has only SARIF, which formats.sh tests.
gcc_is -lt 16 || exit 0
compile -fdiagnostics-format=json
check "the JSON holds the finding and its note" python3 -c '
import json, sys
finding, = json.load(open(sys.argv[1]))
assert finding["option"] == "astl:no-gets" and finding["metadata"]["cwe"] == 242
assert finding["children"][0]["message"] == "into this"' "$ERR"
