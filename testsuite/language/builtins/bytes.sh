#!/bin/bash
# Bytes that are not UTF-8, which no string literal can hold.
. "$ASTL_TESTLIB"

printf 'caf\xe9,b\n' >line
echo 'sub main {
   var line = getline(stdin);
   println(join(reverse(split(line, ",")), ";"));
   println(replace_matches(line, regex m{\w+}, "w"));
   println(format("%5s|", substring(line, 2, 4)));
}' >text.ast
run "$ASTL" run text.ast <line
expect_lines "$OUT" $'b;caf\xe9' $'w\xe9,w' $'   f\xe9|'

echo 'sub main { to_json({names -> [getline(stdin)]}); }' >write.ast
run "$ASTL" run write.ast <line
expect_status 1
expect_match "$ERR" 'cannot write bytes that are not UTF-8 \(at value\.names\[0\]\)'

echo 'sub main(paths) { println(from_json(open(paths[0]))); }' >read.ast
printf '["caf\xe9"]' >legacy.json
run "$ASTL" run read.ast legacy.json
expect_status 1
expect_match "$ERR" 'bad JSON at legacy.json:1:5: unable to decode byte 0xe9'

printf '["café"]' | iconv -f UTF-8 -t UTF-16 >wide.json
run "$ASTL" run read.ast wide.json
expect_lines "$OUT" café
