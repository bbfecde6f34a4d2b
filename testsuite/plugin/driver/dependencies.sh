#!/bin/bash
# Rule files, their imports and the plugin in the lists that GCC writes for Make.
. "$ASTL_TESTLIB"

mkdir 'my rules'
echo 'import inner;' >'my rules/outer.ast'
echo 'sub main { println("ran"); }' >'my rules/inner.ast'
echo 'int n;' >a.c

for mode in '-MD -c' '-MMD -MP -fsyntax-only' '-MD -E' -MM '-MD -xc++ -S'; do
    read -ra flags <<<"$mode"
    rm -f a.d
    run astl_gcc '-fplugin-arg-astl-rules=my rules/outer' "${flags[@]}" -MF a.d a.c
    expect_status 0
    expect_match a.d '^a\.o: a\.c '
    expect_match a.d 'astl\.so'
    expect_match a.d 'my\\ rules/outer\.ast'
    expect_match a.d 'my\\ rules/inner\.ast'
done

run astl_gcc '-fplugin-arg-astl-rules=my rules/outer' -MD -E a.c
expect_no_match "$OUT" ran
