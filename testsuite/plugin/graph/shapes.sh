#!/bin/bash
# The paths through a function are those of its source, whatever the flags.
. "$ASTL_TESTLIB"

for flags in "-O0" "-O2 -g" "-O2 -D_FORTIFY_SOURCE=2 -flto" "-Os -ftrack-macro-expansion=0" \
    "-fsyntax-only" "-O1 -fsanitize=address"; do
    read -ra words <<<"$flags"
    run astl_gcc "${words[@]}" -w -fplugin-arg-astl-rules="$TESTDIR/inputs/paths.ast" \
        -S -o shapes.s "$TESTDIR/inputs/shapes.c"
    expect_status 0
    expect_same "$OUT" "$TESTDIR/inputs/shapes.out"
done
