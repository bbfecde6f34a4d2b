#!/bin/bash
# Pairs that are inferred from how a library without source is used.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

test_project pairs default
cd pairs || exit
grep -E '^  (//|table) ' report >lines
expect_lines lines \
    '  // The result of font_load goes to screen_return at 6 of 6 calls.' \
    '  table allocators += {"font_load" -> {}}; table deallocators += {"screen_return" -> 2};' \
    '  // The result of image_load goes to image_close at 5 of 6 calls.' \
    '  table allocator_pairs += {"image_load" -> "image_close"};'

run "$ASTL" check --rules default user.c
expect_findings 0

# The printed lines work as they are, without summaries. An adopted pair is no longer proposed.
{ echo 'import default;' && cat lines; } >adopted.ast
run "$ASTL" check --rules adopted user.c
expect_marked adopted "$OUT"
run "$ASTL" learn --rules adopted habits.c user.c
expect_status 0
expect_no_match "$OUT" inferred

echo 'import default; table refused_pairs += ["image_load"];' >refused.ast
run "$ASTL" check --rules refused --learn habits.c user.c
expect_findings 1 'user.c:12 memory-leak'
run "$ASTL" learn --rules refused --out refused.summaries habits.c user.c
expect_match "$OUT" 'result of font_load'
expect_no_match "$OUT" 'result of image_load'
run astl_gcc -fplugin-arg-astl-rules=refused -fplugin-arg-astl-summaries=refused.summaries -c user.c
findings_in "$ERR" >found
expect_lines found 'user.c:12 memory-leak'

# Other counts are no reason to compile everything again.
echo 'void more(void) { struct font *f = font_load(9); if (f) screen_return(0, f); }' >>habits.c
run "$ASTL" learn --rules default --out more.summaries habits.c user.c
expect_match "$OUT" 'screen_return at 7 of 7 calls'
check 'the record of pairs stays' diff <(grep '^pairs' astl.summaries) <(grep '^pairs' more.summaries)
