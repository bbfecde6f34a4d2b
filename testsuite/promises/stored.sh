#!/bin/bash
# What users have stored must open in every later release. The files in inputs/ were written or
# shipped by commit 12da873, in /srv/old. Never make them again; add those of a new format beside them.
. "$ASTL_TESTLIB"

cp "$TESTDIR"/inputs/* .
rules=project,team,cursor,interrupts,transaction

# A later release may find more, and may use other words.
expect_old_findings() {
    sed -nE 's/^[^ ]*(faults\.c:[0-9]+):[0-9]+: warning: .*\[astl:(.*)\]$/\1 \2/p' "$1" | sort >found
    sort findings | comm -23 - found >lost
    expect_lines lost
}

run astl_gcc -fplugin-arg-astl-rules=$rules -fsyntax-only faults.c
expect_status 0
expect_old_findings "$ERR"
expect_no_match "$ERR" '\.ast:[0-9]+:[0-9]+: warning'

run "$ASTL" check --rules $rules faults.c --root . --baseline baseline-1
expect_match "$ERR" " $(wc -l <findings) in the baseline\$"

# Rules that read the source's text need it where it was compiled, so the quote is left out.
sed -i '/long-sum/d' findings
cat >read.ast <<END
import ${rules//,/; import };
sub main(arguments) {
   var unit = parse(arguments[0]);
   if (isstring(unit)) { println(stderr, unit); exit(2); }
   run_attribution_rules(unit);
   run_state_machines(unit);
}
END
# Format 1 does not name its target.
for unit in unit-1 unit-1-m32; do
    run "$ASTL" run read.ast $unit
    expect_old_findings "$ERR"
done

sed -i "s|file:///srv/old/|file://$PWD/|" result-1.sarif
run "$ASTL" gate result-1.sarif --rules team --root .
expect_status 1
expect_match "$OUT" '^faults\.c:20:39: warning: .*\[astl:no-atoi\]$'
run "$ASTL" gate result-1.sarif --root . --baseline baseline-1
expect_status 0
