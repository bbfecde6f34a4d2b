#!/bin/bash
# Fingerprints, and the baseline as a file.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
"$ASTL" check --rules lock src/*.c --write-baseline ../base 2>/dev/null
gate() {
    run "$ASTL" check --rules lock src/queue.c --baseline ../base "$@"
}

# The stored form must not drift: users have these lines in their repositories.
expect_lines ../base '# astl baseline 1' \
    "src/queue.c lock-held 6a50be5a4243fdaf-100b take: 'q->lock' is still held at this return"

# Moved, laid out anew, in another checkout, and checked from another directory.
cp -r . '../other checkout'
cd '../other checkout' || exit
sed -i -e '1a\\n\n/* more */' -e 's/->/ -> /g; s/return -1;/return\n\t- 1 \/* none *\/ ;/; s/$/\r/' src/queue.c
gate
expect_status 0
run env -C src "$ASTL" check --rules lock queue.c --baseline ../../base
expect_status 0
rm -rf .git
gate
expect_status 0
cd ../project || exit

# A second, identical fault is new, and it is the new one that is named.
sed -i '4a\    if (q->count > 50)\n        return -1;' src/queue.c
gate
expect_status 1
expect_findings src/queue.c:6:lock-held
gate --diff HEAD
expect_findings src/queue.c:6:lock-held
git checkout -q src

# The same fault in another function, or another file, is new too.
sed -i 's/int take/int grab/' src/queue.c
gate
expect_findings src/queue.c:6:lock-held
expect_match "$ERR" '1 baseline entry matches nothing'
git checkout -q src
cp src/queue.c src/copy.c
run "$ASTL" check --rules lock src/copy.c --baseline ../base
expect_status 1

# So is a second value that is lost at the same return.
cat >leak.c <<'EOF'
#include <stdlib.h>
int leak(void) {
    char *first = malloc(1);
    return 0;
}
EOF
"$ASTL" check --rules memory leak.c --write-baseline ../leaks 2>/dev/null
sed -i '3a\    char *second = malloc(1);' leak.c
run "$ASTL" check --rules memory leak.c --baseline ../leaks
expect_status 1
expect_match "$OUT" "warning: .*'second'"

# Names that the compiler or a macro makes up.
cat >names.cc <<'EOF'
#define JOIN(a, b) a##b
#define NAME(line) JOIN(test_, line)
#define TEST(title) void NAME(__LINE__)()
TEST("one") { new int; }
void call() { [] { int *p = new int; *p = 1; }(); }
EOF
"$ASTL" check --rules memory names.cc --write-baseline ../names 2>/dev/null
sed -i '1istruct { int n; } first;' names.cc
run "$ASTL" check --rules memory names.cc --baseline ../names
expect_status 0
expect_match "$ERR" '2 in the baseline'

# A message may name a place.
cat >place.ast <<'EOF'
attribution rules {
   ("function_call" ("identifier" "malloc") *) as call -> { warning("place", call, "at ", location(call)); }
}
EOF
"$ASTL" check --rules place leak.c --write-baseline ../places 2>/dev/null
sed -i '1G' leak.c
run "$ASTL" check --rules place leak.c --baseline ../places
expect_status 0
expect_match "$ERR" '2 in the baseline'

# A compile keeps quiet too, from any directory, yet the gate still learns of the finding.
mkdir build
compile() {
    run env -C build "$GCC" -fplugin="$PLUGIN" -fplugin-arg-astl-{rules=lock,sarif=results/,baseline=../../base} \
        -Werror -MD -c ../src/queue.c
}
compile
expect_status 0
expect_lines "$ERR"
expect_match build/queue.d '\.\./\.\./base'
check "the SARIF leaves it out" jq -e '.runs[0].results == []' build/results/*
run "$ASTL" gate build/results --write-baseline ../again
expect_same ../base ../again
sed -i '/full/d' src/queue.c
compile
expect_status 1
expect_match "$ERR" 'queue.c:15:.*lock-held'
expect_no_match "$ERR" 'queue.c:6:'
git checkout -q src

# As an editor may save it.
sed 's/$/\r/; 2s/ /\t/g' ../again | iconv -t UTF-16 >../base
gate
expect_status 0

# One that cannot be trusted stops the gate, and a failed run does not replace a good one.
sed '1s/1/2/' ../again >../base
gate
expect_status 2
expect_match "$ERR" 'base:1: the baseline has format 2'
{ cat ../again && echo '<<<<<<< HEAD'; } >../base
gate
expect_status 2
expect_match "$ERR" 'base:3: expected a path'
compile
expect_status 1
: >../base
gate
expect_status 2
rm ../base
gate
expect_match "$ERR" "cannot read the baseline '../base'"
cp ../again ../base
run "$ASTL" check --rules lock src/size.c missing.c --write-baseline ../base
expect_status 2
expect_same ../base ../again
