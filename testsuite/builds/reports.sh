#!/bin/bash
# GitLab's report, GitHub's annotations and the HTML page, with text that each must keep as text.
. "$ASTL_TESTLIB"

odd='a,b:"<i>%.c'
cp "$ROOT/demo/jobs.c" .
echo 'int broken( {' >broken.c
{
    printf 'int risky(void);\r\n/* </script><img src=x> \xff \xe2\x80\xae */\r\n'
    printf 'int use(void) { /* é */ return risky() + risky(); }\r\n'
    printf 'int wide(void) { %*s return risky(); %*s }' 1000 '' 1000 ''
} >"$odd"
cat >risky.ast <<'END'
attribution rules {
    ("function_call" ("identifier" "risky")) as call -> {
        error("risky", call, "<b>100%</b> &amp; $", chr(27), "\n::error::forged");
        note(call, "see <here>");
    }
}
END
run "$ASTL" check --rules lock,risky --gitlab gitlab.json --html page.html --github ./*.c
expect_status 2

grep '^::' "$OUT" >annotations
expect_match annotations '^::error title=astl not-checked,file=broken\.c.*::.*does not compile'
expect_match annotations "^::warning title=astl lock-held,file=jobs\.c,line=26,col=9,endColumn=20::'jobs->lock' is still held at this return%0A\(1\) jobs\.c:23: "
check "an annotation is escaped" grep -qxF '::error title=astl risky,file=a%2Cb%3A"<i>%25.c,line=3,col=32,endColumn=38::<b>100%25</b> &amp; $\x1b%0A::error::forged%0Anote: a,b:"<i>%25.c:3: see <here>' annotations
expect_no_match annotations '^::error::'

jq -r '.[] | "\(.severity) \(.check_name) \(.location.path) \(.location.lines.begin)"' gitlab.json >issues
expect_lines issues 'blocker not-checked broken.c 1' "critical risky $odd 3" "critical risky $odd 3" \
    "critical risky $odd 4" 'major lock-held jobs.c 26'
check "fingerprints differ" jq -e 'map(.fingerprint) | unique | length == 5' gitlab.json
check "a description is whole" jq -e '.[1].description == "<b>100%</b> &amp; $\u001b\n::error::forged"' gitlab.json

python3 "$TESTDIR/inputs/outline.py" page.html >outline
expect_match outline '^h1: 4 findings in what was checked$'
expect_match outline '^li: .*broken\.c.*does not compile'
expect_match outline '^a: CWE-667$'
expect_match outline '^mark: pthread_mutex_lock\(&jobs->lock\)$'
expect_match outline "^td: +1 'jobs->lock' is taken here$"
expect_match outline '^mark: risky\(\)$'
expect_match outline '^td: … +return risky\(\); +…$'
check "source stays text" grep -qxF 'td: /* </script><img src=x> \xff \u202e */' outline
check "a message stays text" grep -qF 'span: <b>100%</b> &amp; $\u001b' outline
expect_no_match page.html '<(img|i|here)\b|<link|@import|url\('

run "$ASTL" check --rules lock --html page.html --gitlab - --github "$odd"
expect_status 0
expect_lines "$OUT" '[]'
expect_match page.html '<h1>No findings</h1>'
