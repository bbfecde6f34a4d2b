#!/bin/bash
# Rules see the same in a unit file as in the compile, and a bad file is refused by name.
. "$ASTL_TESTLIB"

cp "$TESTDIR"/inputs/* .
for source in sample.c sample.cc; do
    astl_gcc -fplugin-arg-astl-rules=facts.ast -fplugin-arg-astl-unit=unit -c "$source" >compiled
    expect_match compiled '^actual_call .* extern local'
    run "$ASTL" run facts.ast unit
    check "$source reads the same from its unit file" diff compiled "$OUT"
    run "$ASTL" run facts.ast "$source"
    check "and from parse" diff compiled "$OUT"
    astl_gcc -fplugin-arg-astl-unit=again -c "$source"
    expect_same unit again
done

mkdir other
echo 'int elsewhere;' >other/sample.c
astl_gcc -fplugin-arg-astl-unit=units/ -c sample.c
(cd other && astl_gcc -fplugin-arg-astl-unit=../units -c sample.c)
cat >where.ast <<'EOF'
sub main {
   foreach path in (args) {
      var unit = parse(open(path));
      println(isstring(unit) ? unit : location(unit[len(unit) - 1]));
   }
}
EOF
"$ASTL" run where.ast units/* | sort >places
expect_lines places other/sample.c:1:5 sample.c:16:5

head -c 200 unit >short
{ head -c 100 unit && printf '\377\377' && tail -c +103 unit; } >flipped
sed '1s/^astl unit [0-9]*/astl unit 999/' unit >newer
printf 'astl unit ' >bare
run "$ASTL" run where.ast short flipped bare newer
expect_status 0
for name in short flipped bare; do
    expect_match "$OUT" "^the unit file '$name' is damaged"
done
expect_match "$OUT" "^the unit file 'newer' has format 999, which is newer"

run astl_gcc -fplugin-arg-astl-unit=missing/unit -c sample.c
expect_status 1
expect_match "$ERR" "cannot write 'missing/unit'"
