#!/bin/bash
# A unit's SARIF and the merged run. ASTL_SARIF_SCHEMA may name the standard's schema, which Debian
# does not ship, to validate against as well.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

expect_valid() {
    for schema in "$TESTDIR/inputs/sarif.schema.json" ${ASTL_SARIF_SCHEMA:+"$ASTL_SARIF_SCHEMA"}; do
        check "$1 fits ${schema##*/}" /usr/bin/python3 -m jsonschema -i "$1" "$schema"
    done
}
# expect_json FILE QUERY LINE...: the query is about the run.
expect_json() {
    jq -cr ".runs[0] | $2" "$1" >../answer
    expect_lines ../answer "${@:3}"
}

make_project project
odd=$'src/50% \xff#.c'
printf 'void old(const char *), bad(const char *);\nvoid f(void) {\n\t"é"; old("x");\n  bad("\xff\x1b<b>");\n}\n' >"$odd"
cat >own.ast <<'EOF'
import lock;
attribution rules {
   ("function_call" ("identifier" "bad") text) as call -> {
      error("bad", call, "{0} %s ", source_text(text));
      note(call, "twice"); note(call, "twice"); note(null, "nowhere");
      warning("placeless", null, "no place");
   }
}
transformation rules {
   renew: ("function_call" ("identifier" "old") text) -> ("function_call" ("identifier" "new") text)
}
EOF

astl_gcc -fplugin-arg-astl-{rules=own,sarif=unit.sarif} -fsyntax-only "$odd" 2>/dev/null || true
expect_valid unit.sarif
expect_json unit.sarif '.invocations[0].executionSuccessful, .results[].ruleId' true bad placeless renew

echo broken >broken.c
run "$ASTL" check --rules own broken.c src/*.c --sarif -
expect_status 2
expect_no_match "$ERR" $'\e'
cp "$OUT" all.sarif
expect_valid all.sarif
expect_json all.sarif '.results[] | [.ruleId, .level, .locations[0].physicalLocation.artifactLocation.uri] | join(" ")' \
    'placeless warning .' 'renew warning src/50%25%20%FF%23.c' 'bad error src/50%25%20%FF%23.c' \
    'lock-held warning src/queue.c'
expect_json all.sarif '.tool.driver.rules[.results[3].ruleIndex] | .shortDescription.text, .properties.tags[0]' \
    'A function returns with a lock still held.' external/cwe/cwe-667
expect_json all.sarif '[.results[3].codeFlows[0].threadFlows[0].locations[].location.physicalLocation.region.startLine]' '[4,5,6]'
expect_json all.sarif '.results[1].fixes[0].artifactChanges[0].replacements[0] | [.deletedRegion[], .insertedContent.text]' \
    '[3,7,3,10,"new"]'
expect_json all.sarif '[.results[2].relatedLocations[].message.text]' '["twice","twice","nowhere"]'
expect_json all.sarif '[.results[].partialFingerprints.primaryLocationLineHash] | unique | length' 4
expect_json all.sarif '.originalUriBaseIds.SRCROOT.uri | endswith("/project/")' true
expect_json all.sarif '.invocations[0].toolExecutionNotifications[].message.text' \
    "'broken.c' was not checked: it does not compile"

# Past GitHub's limits the SARIF is cut, errors last, and all findings still count.
cat >many.ast <<'EOF'
sub main {
   var i = 0;
   while (i < 25001) { warning("many", null, i++); }
   error("worst", null, "the last");
   i = 0;
   while (i < 1500) { note(null, i++); }
}
EOF
run "$ASTL" check --rules many src/size.c --no-cache --sarif many.sarif
expect_match "$ERR" 'holds only 25000 of 25002 findings'
expect_match "$ERR" '^astl: 25002 findings'
expect_json many.sarif '.results | length, (last | .ruleId, (.relatedLocations | length, last.message.text))' \
    25000 worst 999 1499

run astl_gcc -fplugin-arg-astl-{rules=lock,sarif=missing/unit.sarif} -c src/size.c
expect_status 1
expect_match "$ERR" "cannot write 'missing/unit.sarif'"
run astl_gcc -fplugin-arg-astl-sarif=unit.sarif -c src/size.c
expect_status 1
expect_match "$ERR" "needs '-fplugin-arg-astl-rules'"
