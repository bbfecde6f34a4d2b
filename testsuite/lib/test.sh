# shellcheck shell=bash
# The assertions of shell tests; docs/testing.md describes them. A failed assertion is recorded and
# the script goes on. Any other failing command ends the script, which fails the test.
set -euo pipefail

TESTDIR=$(dirname "$0")
OUT=$ASTL_SCRATCH/stdout
ERR=$ASTL_SCRATCH/stderr
STATUS=
export TESTDIR

# record OUTCOME DESCRIPTION: names the result after the line of the test's own top level.
record() {
    printf '%s %s %s\n' "$1" "${BASH_LINENO[-2]}" "${2//$'\n'/ }" >>"$ASTL_RESULTS"
}

# check DESCRIPTION COMMAND...: the command must succeed. If not, what it printed is shown.
check() {
    local printed
    if printed=$("${@:2}" 2>&1); then
        record pass "$1"
    else
        record fail "$1"
        printf '| %s\n' "${printed//$'\n'/$'\n'| }" >>"$ASTL_RESULTS"
    fi
}

# unsupported REASON: ends a test that this machine cannot run.
unsupported() {
    record unsupported "$1"
    exit 0
}

needs_native_gcc() {
    [[ $GCC == "$NATIVE_GCC" ]] || unsupported "not for a cross compiler"
}

# gcc_is OPERATOR MAJOR, as in `gcc_is -ge 15`
gcc_is() {
    test "$("$GCC" -dumpversion | cut -d . -f 1)" "$@"
}

run() {
    STATUS=0
    "$@" >"$OUT" 2>"$ERR" || STATUS=$?
}

astl_gcc() {
    "$GCC" -fplugin="$PLUGIN" "$@"
}

astl_gxx() {
    "$GXX" -fplugin="$PLUGIN" "$@"
}

has_status() {
    echo "the status is $STATUS"
    cat "$ERR"
    [[ $STATUS == "$1" ]]
}

has_lines() {
    { (($# == 1)) || printf '%s\n' "${@:2}"; } | diff -au --label expected --label actual - "$1"
}

# grep_ends_with STATUS FILE PATTERN: tells "no match" from a missing file or a bad pattern.
grep_ends_with() {
    local status=0
    head -n 40 "$2"
    grep -aEq -- "$3" "$2" || status=$?
    ((status == $1))
}

expect_status() {
    check "exit status $1" has_status "$1"
}

expect_lines() {
    check "lines of ${1##*/}" has_lines "$@"
}

expect_match() {
    check "${1##*/} matches /$2/" grep_ends_with 0 "$1" "$2"
}

expect_no_match() {
    check "${1##*/} does not match /$2/" grep_ends_with 1 "$1" "$2"
}

expect_same() {
    check "${1##*/} equals ${2##*/}" cmp -- "$1" "$2"
}
