#!/bin/bash
# What astl check --learn does again after an edit, and what it reuses.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

# Notes each source that GCC is given.
cat >compiler <<EOF
#!/bin/bash
printf '%s\n' "\$@" | grep '\.c\$' >>"$PWD/compiled"
exec "$GCC" "\$@"
EOF
chmod +x compiler
make_project project
echo 'void drop(void *); void pass(void *block) { drop(block); }' >middle.c
sed -i 's/drop/pass/' use.c
for source in *.c; do
    jq -n --arg directory "$PWD" --arg file "$source" --arg gcc "$PWD/../compiler" \
        '{$directory, $file, arguments: [$gcc, "-c", $file]}'
done | jq -s . >compile_commands.json

# check_again SOURCE...: exactly these are compiled.
check_again() {
    : >../compiled
    run "$ASTL" check --rules memory --learn -p .
    sed 's|.*/||' ../compiled | sort -u >sources
    expect_lines sources "$@"
}

check_again heap.c middle.c other.c use.c
expect_findings 1 'use.c:4 use-after-free'
cp "$OUT" first
check_again
expect_same first "$OUT"
expect_match "$ERR" '4 unchanged'

# The caller is two files away, and is checked again without being compiled.
cp heap.c heap.old
sed -i 's/free(block);//' heap.c
check_again heap.c
expect_findings 0
expect_match "$ERR" '1 unchanged'
cp heap.old heap.c
check_again heap.c
expect_same first "$OUT"

echo '/* No summary changes. */' >>heap.c
check_again heap.c
expect_same first "$OUT"
expect_match "$ERR" '3 unchanged'

# A caller depends on the absence of a summary too.
echo 'void later(void *); int early(char *p) { later(p); return *p; }' >>other.c
check_again other.c
expect_findings 1 'use.c:4 use-after-free'
echo 'void later(void *block) { free(block); }' >>heap.c
check_again heap.c
expect_findings 1 'other.c:2 use-after-free' 'use.c:4 use-after-free'

# One file is checked with what all of them do. A plain check shares no result with these.
run "$ASTL" check --rules memory --learn -p . use.c
expect_findings 1 'use.c:4 use-after-free'
run "$ASTL" check --rules memory -p .
expect_findings 0

# A damaged cache costs time only.
find "$XDG_CACHE_HOME" -type f -size +0 -exec truncate -s -5 {} +
run "$ASTL" check --rules memory --learn -p .
expect_findings 1 'other.c:2 use-after-free' 'use.c:4 use-after-free'

run "$ASTL" learn --rules memory -p . --out astl.summaries
run "$ASTL" check --rules memory --summaries astl.summaries -p .
expect_findings 1 'other.c:2 use-after-free' 'use.c:4 use-after-free'
sed -i 's/free(block);//' heap.c
run "$ASTL" learn --rules memory -p . --out astl.summaries
run "$ASTL" check --rules memory --summaries astl.summaries -p .
expect_findings 0
