#!/bin/bash
# Sources, baselines and compilation databases mean the same however they were saved, and wherever.
. "$ASTL_TESTLIB"

printf '%s\n' 'int old(int), new(int); int e(void) { return old(0); }' 'int f(int n) {' \
    $'\t/* größe 日本 */\treturn sizeof "é" + old(n +\t1);' '}' 'int g(void) { return old(2); }' >plain.c
cat >rename.ast <<'END'
transformation rules { `old($n)` -> `new($n)` }
END

as_plain() { cat; }
with_mark() { printf '\xef\xbb\xbf' && cat; }
with_crlf() { sed 's/$/\r/'; }
with_cr() { tr '\n' '\r'; }
without_last_line_end() { head -c -1; }
in_utf_16() { with_crlf | iconv -f UTF-8 -t UTF-16; }
with_tabs() { sed '/^#/!s/ /\t/g'; }

places() {
    jq -c '.runs[0].results[] | [.locations[0].physicalLocation.region, .partialFingerprints,
        .fixes[0].artifactChanges[0].replacements]' "$1"
}

for saved in as_plain with_mark with_crlf with_cr without_last_line_end; do
    $saved <plain.c >a.c
    run "$ASTL" check --rules rename --sarif $saved.sarif a.c
    cp "$OUT" $saved.text
    places $saved.sarif >$saved.places
    expect_same as_plain.text $saved.text
    expect_same as_plain.places $saved.places
    run "$ASTL" fix --rules rename a.c
    sed -E 's/old\(([n02])/new(\1/' plain.c | $saved >fixed.c
    expect_same fixed.c a.c
done
# A terminal counts tab stops and wide characters, as GCC does, and SARIF counts code points.
cp plain.c a.c
run astl_gcc -fplugin-arg-astl-rules=rename -fsyntax-only a.c
gcc_is -lt 11 || expect_match "$ERR" '^a.c:3:53: warning'
expect_match as_plain.text '^a.c:3:53: warning'
expect_match as_plain.places '"startLine":3,"startColumn":37,"endLine":3,"endColumn":47'

"$ASTL" check --rules rename --write-baseline plain.baseline a.c &>/dev/null
printf '[{"directory": ".", "file": "a.c",\n  "arguments": ["cc", "@flags", "-c", "a.c"]}]\n' >plain.json
sed -i '1s/^/#ifdef ON\n/; $a#endif' a.c
for saved in with_mark with_crlf with_cr without_last_line_end in_utf_16 with_tabs; do
    $saved <plain.baseline >baseline
    $saved <plain.json >compile_commands.json
    echo -DON | $saved >flags
    run "$ASTL" check --rules rename -p .
    check "$saved: the database gives 3 findings" test "$(grep -c warning: "$OUT")" = 3
    run "$ASTL" check --rules rename -p . --baseline baseline
    expect_status 0
    run astl_gcc -DON -fplugin-arg-astl-{rules=rename,baseline=baseline} -Werror -fsyntax-only a.c
    expect_status 0
done

is_json() {
    python3 -c 'import json, sys; json.loads(open(sys.argv[1], encoding="utf-8").read())' "$1"
}
cat >bytes.ast <<'END'
attribution rules { `old($n)` as call -> { warning("bytes", call, source_text(call), location(call)); } }
END
format=json
gcc_is -lt 16 || format=sarif-stderr
for name in 'größe 日本' $'latin-1 \xe9' "quotes ' \" \\ %41 #?"; do
    mkdir "$name"
    cp rename.ast "$name/"
    printf 'int old(int), new(int);\nint f(void) { /* \xe9 */ return old("\xe9\xff"[0]); }\n' >"$name/$name.c"
    rules=(--rules "$name/rename.ast,bytes")
    run "$ASTL" check "${rules[@]}" --sarif out.sarif --gitlab out.json --html out.html "$name/$name.c"
    expect_status 1
    check "$name: SARIF is JSON" is_json out.sarif
    check "$name: GitLab's report is JSON" is_json out.json
    check "$name: the page is UTF-8" iconv -f UTF-8 -t UTF-8 -o /dev/null out.html
    check "$name: both findings are there" jq -e 'length == 2' out.json
    check "$name: the fix is there" jq -e '[.runs[0].results[].fixes // empty] | length == 1' out.sarif
    run astl_gcc -fplugin-arg-astl-{rules=bytes,sarif="$name/"} -fdiagnostics-format=$format -fsyntax-only "$name/$name.c"
    check "$name: the plugin's SARIF is JSON" is_json "$name"/*.sarif
    # GCC itself copies a file's name into its JSON as it is.
    [[ $name == latin* ]] || check "$name: GCC's diagnostics are JSON" is_json "$ERR"
    "$ASTL" check "${rules[@]}" --write-baseline "$name/baseline" "$name/$name.c" &>/dev/null
    run "$ASTL" check "${rules[@]}" --baseline "$name/baseline" "$name/$name.c"
    expect_status 0
    run "$ASTL" fix --rules "$name/rename.ast" "$name/$name.c"
    check "$name: the fix keeps the bytes" grep -q $'/\\* \xe9 \\*/ return new("\xe9\xff"\\[0\\]);' "$name/$name.c"
done

# CMake copies the bytes of a name into the database, whatever they are.
printf '[{"directory": ".", "file": "\xe9.c", "command": "cc -c \xe9.c"}]' >compile_commands.json
run "$ASTL" check --rules rename -p .
expect_status 2
expect_match "$ERR" 'compile_commands.json:1:[0-9]+: .*UTF-8'

printf '// gr\xf6\xdfe\nsub main { /* \xe9 */ println(1); }\n' >comment.ast
run "$ASTL" run comment.ast
expect_lines "$OUT" 1
