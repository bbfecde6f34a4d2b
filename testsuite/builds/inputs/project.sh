# shellcheck shell=bash
# For tests of a build system: a copy of demo/project in src/, and what each must do with it.
. "$ASTL_TESTLIB"

cp -r "$ROOT/demo/project" src
export PATH=$BUILD:$PATH CC=$GCC

# build COMMAND...: both streams go to `log`.
build() {
    run "$@"
    cat "$OUT" "$ERR" >log
    expect_status 0
}

# make_newest FILE: newer than the last build, however coarse the clock is.
make_newest() {
    while [[ ! ${1:?} -nt log ]]; do
        touch "$1"
    done
}

# expect_checked_build COMMAND...: findings do not stop -Werror, and editing a rule rechecks.
expect_checked_build() {
    build "$@"
    expect_match log "stock\.c:12:[0-9]+: warning: parse 'line' with strtol .*\[astl:no-atoi\]"
    expect_match log 'stock\.c:11:[0-9]+: warning: .*\[astl:resource-leak\]'
    build "$@"
    expect_no_match log 'astl:'
    sed -i 's/with strtol/with care/' src/team.ast
    make_newest src/team.ast
    build "$@"
    expect_match log "parse 'line' with care"
}
