#!/bin/bash
# In each of ccache's modes, a hit gives what a compile would.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/spy.sh"

unset CCACHE_DISABLE # which DejaGnu sets
# Otherwise ccache distrusts files as new as these, and never uses its direct mode.
export CCACHE_SLOPPINESS=include_file_ctime,include_file_mtime CCACHE_CONFIGPATH=/dev/null
export CCACHE_DIR=$PWD/cache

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
        -fplugin-arg-astl-rules=risky -fplugin-arg-astl-baseline=known.txt \
        -MD -c use.c -o use.o "${@:2}"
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

# test_findings hit|miss: what a repeated compile is.
test_findings() {
    compile miss
    cp "$ERR" first
    compile "$1"
    expect_same first "$ERR"
    expect_match "$ERR" 'warning: avoid \[astl:risky\]'
    expect_match use.d 'advice\.ast'

    write_rule shun
    compile miss
    expect_match "$ERR" 'warning: shun'
    write_rule avoid
    [[ $1 == miss ]] || compile hit

    cp "$baselines/full.txt" known.txt
    compile miss
    expect_lines "$ERR"
    cp "$baselines/empty.txt" known.txt

    # The preprocessor drops comments, but the plugin reads them.
    write_source '// astl-ignore: risky'
    compile miss
    expect_lines "$ERR"
    write_source ''
}

test_result_files() {
    local sarif=-fplugin-arg-astl-sarif=results/
    launcher=(ccache)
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
    [[ $mode == direct ]] || return 0

    # Results name their directory.
    mkdir other && cp use.c known.txt ./*.ast other && cd other || exit
    compile miss $sarif
    expect_match results/*.sarif '/other/"'
}

echo 'import advice; attribution rules {
    ("function_call" ("identifier" "risky")) as call -> { warning("risky", call, advice()); }
}' >risky.ast
write_rule avoid
write_source ''
baselines=$PWD
"$ASTL" check --rules risky --write-baseline full.txt use.c &>baseline.log
head -n 1 full.txt >empty.txt

for mode in direct preprocessed depend; do (
    mkdir $mode && cp use.c ./*.ast $mode && cp empty.txt $mode/known.txt && cd $mode || exit
    rm -rf "$CCACHE_DIR"
    hit=${mode/depend/direct}
    [[ $mode != preprocessed ]] || export CCACHE_NODIRECT=1
    [[ $mode != depend ]] || export CCACHE_DEPEND=1
    launcher=(ccache)
    test_findings "$([[ $mode == depend ]] && echo hit || echo miss)"
    launcher=("$ASTL" launch ccache)
    test_findings hit
    test_result_files
) done

# ccache gets the preprocessed source of a plain run, whether or not it may store the compile.
cd direct || exit
export CCACHE_TEMPDIR=$PWD
write_spy
launcher=(ccache)
GCC=$PWD/spy/gcc compile miss
expect_plain_preprocessing
launcher=("$ASTL" launch ccache)
GCC=$PWD/spy/gcc compile miss
expect_plain_preprocessing

# ccache runs no preprocessor on a preprocessed source, so only `astl launch` can step in.
"$GCC" -E use.c -o use.i
for advice in shun avoid; do
    write_rule $advice
    run "${launcher[@]}" "$GCC" -fplugin="$PLUGIN" -fplugin-arg-astl-rules=risky -c use.i
    expect_match "$ERR" "warning: $advice"
done

# Anyone else's -E succeeds, and a broken rule is reported once, by the compile.
run astl_gcc -fplugin-arg-astl-rules=risky -E use.c -o cpp_stdout.i
expect_status 0
echo 'sub {' >advice.ast
run "${launcher[@]}" "$GCC" -fplugin="$PLUGIN" -fplugin-arg-astl-rules=risky -c use.c
expect_status 1
check "one error" test "$(grep -c error: "$ERR")" = 1

# What a source makes GCC print cannot choose a file to be written.
fake=(-c -fplugin-arg-astl-sarif=results/)
run "$ASTL" launch sh -ec 'printf "astl-digest-1 0\nastl-relay-1 0 ..%%2Fforged {}\n" >&2' "${fake[@]}"
expect_status 0
check "no file is forged" test ! -e forged
run "$ASTL" launch sh -ec 'echo "astl-digest-1 0" >&2; printenv ICECC || exit 3' "${fake[@]}"
expect_status 3
run "$ASTL" launch absent-compiler
expect_status 127
expect_match "$ERR" "cannot run 'absent-compiler'"
