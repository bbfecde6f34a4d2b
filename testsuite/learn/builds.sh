#!/bin/bash
# To a build, a summaries file is an input like a rule file.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

make_project project
"$ASTL" learn --rules memory --out frees heap.c >report
sed -i 's/free(block);//' heap.c
"$ASTL" learn --rules memory --out keeps heap.c >report
cp frees astl.summaries
flags=(-fplugin="$PLUGIN" -fplugin-arg-astl-rules=memory -fplugin-arg-astl-summaries=astl.summaries)

run "$ASTL" flags --rules memory --summaries astl.summaries
expect_match "$OUT" '-fplugin-arg-astl-summaries=.*/project/astl\.summaries'

"$GCC" "${flags[@]}" -MD -c use.c 2>first
expect_match first 'astl:use-after-free'
expect_match use.d ' astl\.summaries'

unset CCACHE_DISABLE # which DejaGnu sets
# Otherwise ccache distrusts files as new as these, and never uses its direct mode.
export CCACHE_SLOPPINESS=include_file_ctime,include_file_mtime CCACHE_CONFIGPATH=/dev/null

# compile SUMMARIES hit|miss, through $launcher
compile() {
    cp "$1" astl.summaries
    rm -f ccache.log
    run env CCACHE_STATSLOG=ccache.log "${launcher[@]}" "$GCC" "${flags[@]}" -MD -c use.c
    expect_status 0
    if [[ $2 == hit ]]; then
        expect_match ccache.log cache_hit
    else
        expect_no_match ccache.log cache_hit
    fi
    if [[ $1 == frees ]]; then
        expect_same first "$ERR"
    else
        expect_lines "$ERR"
    fi
}

for mode in direct preprocessed depend; do (
    export CCACHE_DIR=$PWD/$mode
    [[ $mode != preprocessed ]] || export CCACHE_NODIRECT=1
    [[ $mode != depend ]] || export CCACHE_DEPEND=1
    launcher=(ccache)
    compile frees miss
    compile keeps miss
    [[ $mode == depend ]] || launcher=("$ASTL" launch ccache)
    [[ $mode == depend ]] || compile frees miss
    compile frees hit
    [[ $mode == depend ]] || compile keeps miss
    compile keeps hit
) done

# This keeps what Icecream would send to a node. builds/icecream.sh has a real one compile that.
printf '#!/bin/sh\nexec "$@" -E -fdirectives-only -C -o sent.i\n' >icecc
chmod +x icecc
for file in frees keeps; do
    cp $file astl.summaries
    run "$ASTL" launch ./icecc "$GCC" "${flags[@]}" -c use.c
    expect_status 0
    expect_match sent.i "$(head -n 1 $file | grep -o '[0-9a-f]*$')"
done
