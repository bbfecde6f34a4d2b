#!/bin/bash
# GCC's own SARIF and HTML carry a finding's id, CWE and path.
. "$ASTL_TESTLIB"

cat >twice.c <<'E2'
void free(void *);
void twice(char *p) {
    free(p);
    free(p);
}
E2
compile() {
    run astl_gcc -fplugin-arg-astl-rules=memory -c twice.c "$@"
    expect_status 0
}

expect_sarif() {
    jq -r '.runs[0].results[] | .ruleId, .taxa[0].id,
        (.codeFlows[0].threadFlows[0].locations[].location | .physicalLocation.region.startLine,
            .logicalLocations[0].fullyQualifiedName // "twice")' "$1" >facts
    expect_lines facts astl:double-free 415 3 twice 4 twice
}

compile
expect_match "$ERR" '\[CWE-415\] \[astl:double-free\]$'
expect_match "$ERR" '\(1\) .*freed'

gcc_is -ge 13 || exit 0
compile -fdiagnostics-format=sarif-stderr
expect_sarif "$ERR"
compile -fdiagnostics-format=sarif-file
expect_sarif twice.c.sarif

gcc_is -ge 15 || exit 0
compile -fdiagnostics-add-output=sarif:file=beside.sarif
expect_sarif beside.sarif
expect_match "$ERR" 'twice \[CWE-415\] \[astl:double-free\]$'

gcc_is -ge 16 || exit 0
compile -fdiagnostics-add-output=experimental-html:file=page.html
for part in 'astl:double-free' 'CWE-415' 'execution-path' '\(1\) .*freed'; do
    expect_match page.html "$part"
done
