#!/bin/bash
# Calls between units are linked by name, among the units under the root that machines run on.
. "$ASTL_TESTLIB"

cat >machine.ast <<'EOF'
import sm;
state machine depth: global (free, held) {
   ("function_call" ("identifier" "lock")) as call at call
      when free -> held
      when held -> { println("twice at ", location(call)); }
}
sub check(title, units) {
   println(title);
   run_state_machines(<("program" {units}...)>);
}
sub main {
   var units = [parse("a.c"), parse("b.c")];
   check("a", [units[0]]);
   check("a and b", units);
   foreach (name, entry) in (graph.entries) { println(name); }
   check("a again", [units[0]]);
   push(units, parse("c.cc"));
   check("all", units);
}
EOF
cat >a.c <<'EOF'
void lock(void), shared(void), hidden(void), from_cxx(void), die(void);
static void own(void) {}
void first(void) { lock(); own(); hidden(); shared(); }
void second(void) { lock(); from_cxx(); }
void third(void) { lock(); die(); lock(); }
EOF
cat >b.c <<'EOF'
void lock(void);
void own(void) { lock(); }
static void hidden(void) { lock(); }
void shared(void) { lock(); }
void die(void) { for (;;); hidden(); }
EOF
cat >c.cc <<'EOF'
extern "C" void lock();
extern "C" void from_cxx() { lock(); }
void hidden(int) { lock(); }
EOF
run "$ASTL" run machine.ast
expect_lines "$OUT" a 'twice at a.c:5:35' 'a and b' 'twice at b.c:4:21' \
    die first hidden own own@a.c:2:13 second shared third 'a again' 'twice at a.c:5:35' \
    all 'twice at b.c:4:21' 'twice at c.cc:2:34'

# C++ overloads stay apart, whether the unit comes from `parse` or from a build.
cat >caller.cc <<'EOF'
extern "C" void lock();
void step(int), step(char);
void run() { lock(); step('c'); step(1); }
EOF
cat >callee.cc <<'EOF'
extern "C" void lock();
void step(int) { lock(); }
void step(char) {}
EOF
sed '/^sub main/,$d' machine.ast >pair.ast
echo 'sub main { check("pair", [parse(args[0]), parse(args[1])]); }' >>pair.ast
run "$ASTL" run pair.ast caller.cc callee.cc
expect_lines "$OUT" pair 'twice at callee.cc:2:22'
astl_gxx -fplugin-arg-astl-unit=units/ -c caller.cc callee.cc
run "$ASTL" run pair.ast units/*
expect_lines "$OUT" pair 'twice at callee.cc:2:22'
