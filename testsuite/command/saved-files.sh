#!/bin/bash
# A rule file means the same however an editor saved it.
. "$ASTL_TESTLIB"

cat >plain.ast <<'END'
#!/usr/bin/env astl
print rules { ("n" a) -> q{
    größe
        $a
} }
sub main {
    println(gentext(<("n" {"one
two"})>)); // a comment
}
END
run "$ASTL" run plain.ast
expect_lines "$OUT" größe '    one' two
cp "$OUT" expected

printf '\xef\xbb\xbf' | cat - plain.ast >mark.ast
sed 's/$/\r/' plain.ast >windows.ast
tr '\n' '\r' <plain.ast >old-mac.ast
head -c -1 plain.ast >no-last-line-end.ast
iconv -f UTF-8 -t UTF-16 windows.ast >utf-16.ast
iconv -f UTF-8 -t UTF-16BE plain.ast >utf-16-unmarked.ast
for script in mark windows old-mac no-last-line-end utf-16 utf-16-unmarked; do
    run "$ASTL" run $script.ast
    check "$script.ast prints the same" cmp expected "$OUT"
done

# A code page cannot be told from another, so it is refused.
iconv -f UTF-8 -t LATIN1 plain.ast >latin-1.ast
run "$ASTL" run latin-1.ast
expect_status 1
expect_match "$ERR" '^latin-1\.ast:3:7: error: .*UTF-8'
