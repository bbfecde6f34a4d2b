#!/bin/bash
# Whatever happens when seeded C programs run lies on a path that the tracker keeps.
. "$ASTL_TESTLIB"

python3 "$TESTDIR/inputs/programs.py" 1 300 >program.c
"$NATIVE_GCC" -w -DRUN -o program program.c
./program | sort -u >happened
check "the runs saw many events" test "$(wc -l <happened)" -gt 3000

# track EVENTS: leaves in `kept` those of the events that lie on some path.
track() {
    awk '{ at[$1] = at[$1] (at[$1] ? ", " : "") "[" $2 ", \"" $3 "\"]" }
        END { for (site in at) print "\"" site "\" -> [" at[site] "]" }' "$1" |
        paste -sd , | sed 's/.*/table happened = {&};/' >happened.ast
    run astl_gcc -w -fplugin-arg-astl-path=. -fplugin-arg-astl-rules="$TESTDIR/inputs/runs.ast" \
        -S program.c
    expect_status 0
    sort -u "$OUT" >kept
}

track happened
check "each event is on a path" diff happened kept

# A tracker that knew nothing would pass that too. So it must also rule out what did not happen.
awk '{ print $1, $2 + 1000, $3 }' happened | sort >other-values
track other-values
check "many other values are ruled out" test "$(wc -l <kept)" -lt $(($(wc -l <happened) * 9 / 10))
awk '{ print $1, $2, $3 == "open" ? "shut" : "open" }' happened | sort >other-states
track other-states
check "many other states are ruled out" test "$(wc -l <kept)" -lt $(($(wc -l <happened) * 9 / 10))
