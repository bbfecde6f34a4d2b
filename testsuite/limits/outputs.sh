#!/bin/bash
# Every kind of output gives an error on a full disk or at a path that cannot be written, and leaves
# what was there before.
. "$ASTL_TESTLIB"

"$NATIVE_GCC" -shared -fPIC -o full-disk.so "$TESTDIR/inputs/full-disk.c"
ASAN_OPTIONS+=:verify_asan_link_order=0
mkdir full
echo 'int old(int), new(int); int f(int n) { return old(n); }' | tee a.c >full/b.c
cp a.c other.c
cat >rename.ast <<'END'
transformation rules { `old($n)` -> `new($n)` }
END
echo 'sub main { println("text"); }' >prints.ast
echo 'sub main { println(open("/dev/full", "w"), "text"); }' >writes.ast
"$ASTL" mutate --out full/mutants --rules rename other.c &>/dev/null
astl_gcc -w -fplugin-arg-astl-{rules=rename,sarif=results/} -c a.c
for file in out out.dot; do echo earlier >full/$file; done
cp -r full earlier

# fails_at PATH REASON: each way to write a file there
fails_at() {
    local command
    for command in "check --no-cache --rules rename a.c --"{sarif,gitlab,html,write-baseline}" $1" \
        "gate results --sarif $1" "dump machine --rules lock --out $1.dot"; do
        read -ra words <<<"$command"
        run "$ASTL" "${words[@]}"
        check "$command fails with $STATUS" test "$STATUS" = 2
        expect_match "$ERR" "error: cannot .*$1.*$2"
    done
    for argument in sarif unit; do
        run astl_gcc -fplugin-arg-astl-{rules=rename,$argument="$1"} -fsyntax-only a.c
        expect_status 1
        expect_match "$ERR" "error: .*cannot .*$1.*$2"
    done
}
fails_at a.c/out 'Not a directory'
run "$ASTL" mutate --out a.c/out --rules rename a.c
expect_status 2
expect_match "$ERR" 'a.c/out.*Not a directory'

export LD_PRELOAD=$PWD/full-disk.so
fails_at full/out 'No space left'
for command in 'fix --rules rename a.c full/b.c' 'mutate --out full/mutants --rules rename a.c'; do
    read -ra words <<<"$command"
    run "$ASTL" "${words[@]}"
    expect_status 2
    expect_match "$ERR" 'No space left'
done
# A cache is no output: the verdict stands without it.
run "$ASTL" check --cache full/cache --rules rename a.c
expect_status 1
TMPDIR=$PWD/full run "$ASTL" check --no-cache --rules rename a.c
expect_status 2
expect_match "$ERR" 'No space left'
unset LD_PRELOAD
rm -rf full/cache
check "earlier output is whole, and nothing is left beside it" diff -r earlier full
expect_same a.c other.c

to_full_device() {
    "$@" >/dev/full
}
for command in --help --version 'list --help' 'list --rules lock' 'flags' 'run prints' 'run writes' \
    'check --rules rename a.c' 'check --rules prints a.c' 'gate results' 'grep old(...) a.c' \
    'fix --dry-run --rules rename a.c' 'dump tree a.c' 'dump machine --rules lock' \
    'test --rules prints a.c'; do
    read -ra words <<<"$command"
    run to_full_device "$ASTL" "${words[@]}"
    check "$command fails with $STATUS" test "$STATUS" -gt 0
    check "$command says why, once" test "$(grep -c 'error: cannot write' "$ERR")" = 1
done
for argument in rules=prints rules=writes dump=tree dump=graph; do
    run to_full_device astl_gcc -fplugin-arg-astl-$argument -c a.c
    expect_status 1
    expect_match "$ERR" 'cannot write'
done
