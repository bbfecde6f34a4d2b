#!/bin/bash
# A summaries file that cannot be trusted is refused by name.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

make_project project
"$ASTL" learn --rules memory --out good heap.c use.c >report

compile() {
    run astl_gcc -fplugin-arg-astl-rules="${2-memory}" -fplugin-arg-astl-summaries="$1" -c use.c
}

# expect_refusal FILE RE [RULES]: by the plugin and by the command.
expect_refusal() {
    compile "$1" "${3-memory}"
    expect_status 1
    expect_match "$ERR" "error: .*'$1'.*$2"
    run "$ASTL" check --rules "${3-memory}" --summaries "$1" use.c
    expect_status 2
    expect_match "$ERR" "error: .*'([^']*/)?$1'.*$2"
}

compile good
expect_match "$ERR" 'astl:use-after-free'
run "$ASTL" check --rules memory --summaries good use.c
expect_findings 1 'use.c:4 use-after-free'

expect_refusal absent 'No such file'
mkdir folder
expect_refusal folder 'directory'
: >empty
expect_refusal empty damaged
expect_refusal heap.c "not written by 'astl learn'"
head -c 30 good >cut-in-head
expect_refusal cut-in-head damaged
head -n -1 good >cut-at-line
expect_refusal cut-at-line damaged
head -c -3 good >cut-in-line
expect_refusal cut-in-line damaged
sed 's/^does grab/does grub/' good >flipped
expect_refusal flipped damaged
sed '1s/summaries 1 /summaries 99 /' good >newer
expect_refusal newer 'format 99, which is newer'

# Git may do this to a text file, and it is no damage.
sed 's/$/\r/' good >windows
compile windows
expect_match "$ERR" 'astl:use-after-free'

expect_refusal good 'other rules' lock
echo 'import memory;' >own.ast
"$ASTL" learn --rules own --out own.summaries heap.c >report
compile own.summaries own
expect_match "$ERR" 'astl:use-after-free'
echo 'table allocator_pairs += {make -> "unmake"};' >>own.ast
expect_refusal own.summaries 'other rules' own

# A compile checks only those lines of a large file that it needs.
padding=$(printf 'x%.0s' {1..400})
for number in {1..400}; do
    echo "void a$number$padding(void) {}"
done >many.c
"$ASTL" learn --rules memory --out large heap.c many.c >report
check 'the file is large' test "$(wc -c <large)" -gt $((256 * 1024))
compile large
expect_match "$ERR" 'astl:use-after-free'
sed '/^does drop/s/call free/call frea/' large >large-fields
expect_refusal large-fields damaged
sed 's/^does drop/does droq/' large >large-key
expect_refusal large-key damaged
sed 's/^declared free/declared Free/' large >large-declaration
expect_refusal large-declaration damaged
head -n -1 large >large-cut
expect_refusal large-cut damaged
sed 's/^does a200x/does a200y/' large >large-elsewhere
run "$ASTL" check --rules memory --summaries large-elsewhere use.c
expect_status 2
expect_match "$ERR" "large-elsewhere' is damaged"

# Learning again mends the file.
run "$ASTL" learn --rules memory --out flipped heap.c use.c
expect_same good flipped
