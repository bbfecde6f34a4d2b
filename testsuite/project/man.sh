#!/bin/bash
# The manual pages say all that --help says, and roff has no complaint.
. "$ASTL_TESTLIB"

words() {
    grep -oE '[^ ]+' | sort -u
}

# expect_page NAME: the page has each word of standard input.
expect_page() {
    words >wanted
    run groff -man -Tutf8 -P-cbou -rLL=2000n -ww "$BUILD/install/man/$1"
    expect_lines "$ERR"
    words <"$OUT" | comm -23 wanted - >lacking
    expect_lines lacking
}

without_headings() {
    sed -E 's/^usage://; /^[A-Z][a-z ]*:$/d'
}

"$ASTL" --help >overview
without_headings <overview | expect_page astl.1
grep -oP '^  astl \K[a-z]+' overview | sort -u >commands
expect_match commands '^flags$'
while read -r command; do
    "$ASTL" "$command" --help >usage
    expect_match usage '^Examples?:$'
    without_headings <usage | expect_page "astl-$command.1"
done <commands

expect_page astl-plugin.7 <<<'-fplugin=astl.so'
mv "$OUT" plugin.txt
run astl_gcc -fplugin-arg-astl-unheard-of -fsyntax-only -x c /dev/null
grep -oP 'takes \K.*' "$ERR" | tr ' ' '\n' | cut -d = -f 1 >keys
expect_match keys '^rules$'
while read -r key; do
    expect_match plugin.txt "^ +$key(=| |\$)"
done <keys
