#!/bin/bash
# Each compiler test of the checks gives the same warnings through a unit file. GCC cannot load a
# sanitized plugin, so with `make SANITIZE=1` this is what runs the engine under the sanitizers.
. "$ASTL_TESTLIB"

directive() {
    sed -nE "s/.*\{ $1 \"([^\"]*)\" \}.*/\1/p" "$source"
}

# A script does not raise the findings of transformation rules, which bear their ids as names.
sed -nE 's/^ *"([a-z-]+)":.*/[astl:\1]/p' "$ROOT"/rules/*.ast >of-transformations
warnings() {
    sed -nE 's/ \[CWE-[0-9]+\]//; /warning: .*\[astl:/p' "$ERR" |
        { grep -vFf of-transformations || true; } | sort >"$1"
}

: >all
while read -r source; do
    oldest=$(sed -nE 's/.*dg-require-gcc ([0-9]+).*/\1/p' "$source")
    gcc_is -ge "${oldest:-0}" || continue
    compiler=astl_gcc
    [[ $source == *.c ]] || compiler=astl_gxx
    read -ra options <<<"$(directive 'dg-[a-z-]*options' | xargs)"
    rules=$(directive dg-rules | paste -sd ,)
    : "${rules:=$(basename "${source%.*}")}"

    run $compiler "${options[@]}" -fplugin-arg-astl-path="${source%/*}" \
        -fplugin-arg-astl-rules="$rules" -fplugin-arg-astl-unit=unit -S -o /dev/null "$source"
    expect_status 0
    warnings compiled
    tr , '\n' <<<"$rules" | sed 's/.*/import "&";/' >main.ast
    echo 'sub main { var unit = parse("unit"); run_attribution_rules(unit); run_state_machines(unit); }' >>main.ast
    ASTL_PATH=${source%/*} run "$ASTL" run main.ast
    expect_status 0
    warnings saved
    check "${source#"$ROOT"/} gives the same warnings" diff compiled saved
    cat saved >>all
done < <(find "$ROOT/testsuite/checks" -name inputs -prune -o \( -name '*.c' -o -name '*.cc' \) -print | sort)
check "there were warnings to compare" test "$(wc -l <all)" -gt 300
