#!/bin/bash
# Each function by which a machine describes its values has an effect of its own, and
# `trusts_pointers` answers for all of them.
. "$ASTL_TESTLIB"

traits=(has_stable_pointers follows_statics_into_callees trusts_input_tests forgets_at_unclear_calls
    ignores_forgotten_values loses_surplus_instances keeps_rare_paths)

# A function for each trait, named after it.
{
    cat <<'EOF'
void take(void *), give(void *), show(void *), unknown(void *);
int any(void);
struct owner { void *thing; int flag; };
static int global;

void has_stable_pointers(struct owner *o) { take(o->thing); unknown(o); show(o->thing); }

static void names_it(void) { show(&global); }
static void cannot_name_it(void) { names_it(); }
void follows_statics_into_callees(void) { take(&global); cannot_name_it(); give(&global); }

static void show_if(struct owner *o) { if (o->flag) show(o); }
void trusts_input_tests(struct owner *o) { take(o); show_if(o); }

static void may_give(void *p) { if (any()) give(p); }
void forgets_at_unclear_calls(void *p) { take(p); may_give(p); show(p); }

static void give_if(struct owner *o) { if (o->flag) give(o); }
void ignores_forgotten_values(struct owner *o) { take(o); give_if(o); take(o); show(o); }

void loses_surplus_instances(char *p) { while (any()) take(p++); }

void keeps_rare_paths(char *p) {
    for (int i = 0; i < 9; i++) for (int k = 0; k < 9; k++) for (int n = 0; n < 9; n++) {
EOF
    for i in $(seq 10); do echo "        if (any()) take(p + $i); else give(p + $i);"; done
    echo '    }'
    echo '}'
} >code.c

# findings FILE DEFINITION...
findings() {
    cat >rules.ast <<EOF
import tracking;
table signatures += each(["take", "give", "show"], "-");
state machine thing: tracker (free, taken) {
   ${*:2}
   ("function_call" ("identifier" "take") p) at call -> create { track(p); }
   ("function_call" ("identifier" "take") p) at call where tracks(p) -> taken
   ("function_call" ("identifier" "give") p) at call where tracks(p) -> free
   ("function_call" ("identifier" "show") p) at call where tracks(p) when taken -> { err("shown"); }
   at lost -> { err("lost"); }
}
EOF
    run astl_gcc -fplugin-arg-astl-rules=rules.ast -fplugin-arg-astl-stats -fno-diagnostics-show-caret \
        -fdiagnostics-path-format=none -S code.c
    expect_status 0
    awk -F "'" '/In function/ { name = $2 } /warning:/ { print name, $0 }' "$ERR" | sort >"$1"
    # More paths show as more steps.
    awk '$4 == "keeps_rare_paths," { print "keeps_rare_paths", $3 }' "$ERR" >>"$1"
}

findings none
everything=()
for trait in "${traits[@]}"; do
    everything+=("sub $trait() { return true; }")
    findings one "${everything[-1]}"
    diff none one >changes || true
    expect_match changes "^[<>] $trait "
done

findings all "${everything[@]}"
findings old 'sub trusts_pointers() { return true; }'
expect_same all old
findings overridden "${everything[@]}" 'sub trusts_pointers() { return false; }'
expect_same none overridden
