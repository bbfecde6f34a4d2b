#!/bin/bash
# Without memory, or past its limit, a run ends with an error, and frees all that it has.
. "$ASTL_TESTLIB"

# Under AddressSanitizer the allocator has no pools, so that each allocation can fail.
objects=()
for source in "$ROOT"/astl-core/*/{,*/}*.c; do
    [[ $source == */cli/* || $source == */base/memory.c || ! -e $source ]] ||
        objects+=("${CORE_BUILD:-$BUILD}/obj/${source#"$ROOT"/}.o")
done
"$NATIVE_GCC" -g -fsanitize=address,undefined -fno-sanitize-recover=all -I"$ROOT/astl-core" \
    -Wl,--wrap={malloc,realloc,calloc} -o starve \
    "$TESTDIR/inputs/starve.c" "$ROOT/astl-core/base/memory.c" "${objects[@]}" \
    -lgmp -lpcre2-8 -ljansson -lm

# A JSON value that is half built when memory runs out is not freed.
echo leak:libjansson >suppressions
export LSAN_OPTIONS=suppressions=suppressions:print_suppressions=0

cat >a.c <<'END'
void *malloc(unsigned long), free(void *);
int old(int), new(int);
int f(int n) {
    int *p = malloc(4);
    if (n)
        free(p);
    return old(*p);
}
END
astl_gcc -fplugin-arg-astl-unit=a.unit -fsyntax-only a.c
cat >mixed.ast <<'END'
transformation rules { `old($n)` -> `new($n)` }
sub main {
    var all = from_json(to_json({a -> [1, 2, {b -> "c"}], n -> 10 ^ 20}));
    all.words = sort(split_at_matches("one two three", regex m{\s+}));
    warning("id", root[0], to_json(all, 2), format("%x", all.n * all.n));
}
END
for rules in mixed.ast memory.ast; do
    run ./starve "$ROOT/rules" $rules a.unit 50
    expect_status 0
    expect_match "$OUT" '^[0-9]{2,} of [0-9]+ allocations made to fail$'
done

echo 'sub main { var all = []; while (true) { push(all, "a" x 1000); } }' >hoard.ast
run ./starve "$ROOT/rules" hoard.ast a.unit 0
expect_status 0
expect_match "$OUT" '^the rules need more memory than the limit of [0-9]+ MiB$'
