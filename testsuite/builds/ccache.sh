#!/bin/bash
# In each of ccache's modes, a hit gives what a compile would.
. "$ASTL_TESTLIB"

unset CCACHE_DISABLE # which DejaGnu sets
# Otherwise ccache distrusts files as new as these, and never uses its direct mode.
export CCACHE_SLOPPINESS=include_file_ctime,include_file_mtime CCACHE_CONFIGPATH=/dev/null

write_rule() {
    echo "sub advice { return \"$1\"; }" >advice.ast
}

write_source() {
    printf 'int risky(void);\nint use(void) { return risky(); } %s\n' "$1" >use.c
}

# compile hit|miss [FLAG...], through $launcher. Checks what ccache did.
compile() {
    rm -f use.o use.d ccache.log
    run env CCACHE_STATSLOG=ccache.log "${launcher[@]}" "$GCC" -fplugin="$PLUGIN" \
        -fplugin-arg-astl-rules=risky -MD -c use.c -o use.o "${@:2}"
    expect_status 0
    if [[ $1 == hit ]]; then
        expect_match ccache.log "^${hit}_cache_hit"
    else
        expect_no_match ccache.log cache_hit
    fi
}

expect_results() {
    jq -r '.runs[0].results[].message.text' results/*.sarif >texts
    expect_lines texts "$@"
    rm -r results
}

test_findings() {
    compile miss
    cp "$ERR" first
    compile hit
    expect_same first "$ERR"
    expect_match "$ERR" 'warning: avoid \[astl:risky\]'
    expect_match use.d 'advice\.ast'

    write_rule shun
    compile miss
    expect_match "$ERR" 'warning: shun'
    write_rule avoid
    compile hit
    expect_same first "$ERR"

    # The preprocessor drops comments, but the plugin reads them.
    write_source '// astl-ignore: risky'
    compile miss
    expect_lines "$ERR"
    write_source ''
}

test_result_files() {
    local sarif=-fplugin-arg-astl-sarif=results/
    for _ in first second; do
        compile miss $sarif
        expect_results avoid
    done

    launcher=("$ASTL" launch ccache)
    compile miss $sarif
    mv results compiled
    compile hit $sarif
    expect_same first "$ERR"
    check "a hit leaves the same results" diff -r compiled results
    write_rule shun
    compile miss $sarif
    expect_results shun
    write_rule avoid
    compile hit $sarif
    run "$ASTL" gate results
    expect_status 1

    # Results name their directory.
    mkdir other && cp use.c ./*.ast other && cd other || exit
    compile miss $sarif
    expect_match results/*.sarif '/other/"'
}

for mode in direct preprocessed depend; do (
    mkdir $mode && cd $mode || exit
    export CCACHE_DIR=$PWD/cache
    launcher=(ccache)
    hit=${mode/depend/direct}
    [[ $mode != preprocessed ]] || export CCACHE_NODIRECT=1
    [[ $mode != depend ]] || export CCACHE_DEPEND=1
    echo 'import advice; attribution rules {
        ("function_call" ("identifier" "risky")) as call -> { warning("risky", call, advice()); }
    }' >risky.ast
    write_rule avoid
    write_source ''
    test_findings
    test_result_files
) done

# Nobody else's preprocessed output changes.
cd direct || exit
"$GCC" -E use.c -o plain.i
astl_gcc -fplugin-arg-astl-rules=risky -E use.c -o checked.i
expect_same plain.i checked.i

# What a source makes GCC print cannot choose a file to be written.
run "$ASTL" launch sh -c 'echo "astl-relay-1 0 ..%2Fforged {}" >&2' -fplugin-arg-astl-sarif=results/
expect_status 0
check "no file is forged" test ! -e forged
run "$ASTL" launch sh -c 'exit 3' -fplugin-arg-astl-sarif=results/
expect_status 3
run "$ASTL" launch absent-compiler
expect_status 127
expect_match "$ERR" "cannot run 'absent-compiler'"
