#!/bin/bash
# astl-ignore comments.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

cat >old.ast <<'EOF'
attribution rules {
   ("function_call" ("identifier" "old") *) as call -> { warning("old", call, "old"); note(call, "why"); }
}
EOF
cat >shared.h <<'EOF'
void old(const char *);
#ifdef USED
static void used(void) { old(0); } // astl-ignore: old
#endif
EOF
cat >one.c <<'EOF'
#include "shared.h"
void f(void) {
    old(0); // astl-ignore: old
    old(0);
    /* astl-ignore: other, old because of
       this reason */
    old(0);
    // astl-ignore: old.

    old(0);
    old("astl-ignore: old");
    old(0); /* astl-ignore: older */
    /* astl-ignore: all */ old(0);
    old(0);
}
EOF
printf '#define USED\n#include "shared.h"\n' >two.c
left=(one.c:{4,10,11,12,14}:old)

run "$ASTL" check --rules old one.c two.c
expect_findings "${left[@]}"
run astl_gcc -fplugin-arg-astl-rules=old -fsyntax-only one.c two.c
cp "$ERR" "$OUT"
expect_findings "${left[@]}"
check "notes go with their findings" test "$(grep -c 'note: why' "$OUT")" = 5

# A header's comment is in use if any unit needs it, even while its id is disabled.
unused=(one.c:{5,8,12}:unused-ignore)
run "$ASTL" check --rules old one.c two.c --unused-ignores --disable old
expect_status 1
expect_findings "${unused[@]}"
expect_match "$OUT" "^one.c:5:21: warning: 'astl-ignore: other' silences nothing"
astl_gcc -fplugin-arg-astl-{rules=old,disable=old,sarif=results/} -fsyntax-only one.c two.c
run "$ASTL" gate results --unused-ignores
expect_findings "${unused[@]}"
run "$ASTL" gate results/one* --unused-ignores
expect_findings "${unused[@]}" shared.h:3:unused-ignore
