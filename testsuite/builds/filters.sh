#!/bin/bash
# The filters of the HTML page, in Chromium. A script at the page's end works them as a reader would.
. "$ASTL_TESTLIB"

command -v chromium >/dev/null || unsupported "no Chromium"
cp "$ROOT"/demo/{jobs.c,project/stock.c,project/team.ast} .
run "$ASTL" check --rules default,team --html page.html jobs.c stock.c
cat >>page.html <<'END'
<script>
const seen = [];
const look = () => seen.push(`${controls.count.value} ${shown().map(each => each.dataset.check)}`);
function choose(name, value) {
    controls[name].value = value;
    controls[name].dispatchEvent(new Event("input", {bubbles: true}));
    look();
}
look();
choose("text", "STRTOL print");
seen.push(location.hash);
choose("check", "lock-held");
controls.clear.click();
look();
controls.expand.click();
seen.push(`${document.querySelectorAll("details[open]").length} open`);
document.body.textContent = `\n${seen.map(line => `seen: ${line}\n`).join("")}`;
</script>
END
browser=(chromium --headless --disable-gpu --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$PWD/profile")
[[ $(id -u) != 0 ]] || browser+=(--no-sandbox)
# Chromium calls home whatever it is told, unless there is no network.
! unshare --net true 2>/dev/null || browser=(unshare --net "${browser[@]}")
run "${browser[@]}" --host-resolver-rules='MAP * ~NOTFOUND' --dump-dom "file://$PWD/page.html#file=stock.c"
sed -n 's/^seen: //p' "$OUT" >seen
expect_lines seen '2 of 3 resource-leak,no-atoi' '1 of 3 no-atoi' '#text=STRTOL+print&amp;file=stock.c' \
    '0 of 3 ' '3 of 3 lock-held,resource-leak,no-atoi' '0 open'
