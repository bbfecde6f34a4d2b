# shellcheck shell=bash
# Each directory here is a small project. A comment in its sources says what is reported there:
#
#     // finds: ID         a finding
#     // misses: ID        a fault that astl does not find yet, as an expected failure
#     // wrongly finds: ID a false finding, likewise
#
# Any other finding fails the test.

# enter_project NAME: works in a copy of that directory, and lists its units in $sources.
enter_project() {
    cp -r "$TESTDIR/inputs/$1" .
    cd "$1" || exit
    mapfile -t sources < <(find . -name '*.c' -printf '%P\n' -o -name '*.cc' -printf '%P\n' | sort)
}

# Prints FILE:LINE ID for each finding in a file of messages.
findings_in() {
    sed -nE 's|^(.*/)?([^/:]+:[0-9]+):[0-9]+: warning: .*\[astl:(.*)\]$|\2 \3|p' "$1" | sort -u
}

# marks WORDS: prints the same for each such comment.
marks() {
    { grep -rn --include='*.c' --include='*.cc' --include='*.h' "// $1: " . || true; } |
        sed -E "s|^[^:]*/([^/:]+:[0-9]+):.*// $1: ([a-z-]+).*|\1 \2|" | sort
}

# expect_marked WAY FILE: WAY names the result, and FILE holds the messages.
expect_marked() {
    local mark
    findings_in "$2" >found
    marks misses >missed
    marks 'wrongly finds' >false
    sort missed false | comm -13 - found >certain
    check "${PWD##*/}, $1" diff -u --label marked --label found <(marks finds) certain
    while read -r mark; do
        record "$(grep -qxF "$mark" found && echo xpass || echo xfail)" "$1 finds $mark"
    done <missed
    while read -r mark; do
        record "$(grep -qxF "$mark" found && echo xfail || echo xpass)" "$1 does not find $mark"
    done <false
}

compile_each() {
    local source
    for source in "${sources[@]}"; do
        if [[ $source == *.cc ]]; then
            astl_gxx "$@" -c "$source" -o "$source.o" || return
        else
            astl_gcc "$@" -c "$source" -o "$source.o" || return
        fi
    done
}

# test_project NAME RULES: the command and the compiles must all give the marked findings. It leaves
# the summaries in NAME/astl.summaries, and what `astl learn` printed in NAME/report.
test_project() {
    local level
    enter_project "$1"
    run "$ASTL" check --rules "$2" --learn "${sources[@]}"
    expect_status 1
    expect_marked 'check --learn' "$OUT"
    run "$ASTL" learn --rules "$2" --all --out astl.summaries "${sources[@]}"
    expect_status 0
    cp "$OUT" report
    for level in -O0 -O2; do
        run compile_each $level -fplugin-arg-astl-rules="$2" -fplugin-arg-astl-summaries=astl.summaries
        expect_status 0
        expect_marked "a compile at $level" "$ERR"
    done
    cd .. || exit
}

# expect_findings STATUS ["FILE:LINE ID"...]: of the last run of the command.
expect_findings() {
    expect_status "$1"
    findings_in "$OUT" >"$OUT.findings"
    expect_lines "$OUT.findings" "${@:2}"
}

# expect_listed REPORT HEADING NAME...: the report has exactly these names under that heading.
expect_listed() {
    sed -n "/^$2 [0-9]/,/^\$/p" "$1" | sed -n 's/ ([0-9]*),\?/\n/gp' | tr -d ' ' | sed '/^$/d' | sort >listed
    expect_lines listed "${@:3}"
}

# make_project DIR: enters a project with one fault, at use.c:4, which needs heap.c to be seen.
make_project() {
    mkdir -p "$1"
    cd "$1" || exit
    cat >heap.c <<'EOF'
#include <stdlib.h>
void *grab(size_t size) { return malloc(size); }
void drop(void *block) { free(block); }
EOF
    cat >use.c <<'EOF'
void drop(void *block);
int use(char *p) {
    drop(p);
    return *p;
}
EOF
    echo 'int other(int n) { return n + 1; }' >other.c
}
