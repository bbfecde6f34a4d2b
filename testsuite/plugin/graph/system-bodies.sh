#!/bin/bash
# A body from a system header is converted only if the rules need it.
. "$ASTL_TESTLIB"

mkdir system
cat >system/library.h <<'END'
namespace library {
inline int wanted() { return 1; }
inline int unwanted() { return 2; }
}
END
cat >user.cc <<'END'
#include <library.h>
int use() { return library::wanted() + library::unwanted(); }
END
cat >bodies.ast <<'END'
import sm;
sub needs_system_body(name) { return name == "library::wanted"; }
state machine bodies: value_tracker (seen) {
   sub signature(call, has_body) {
      println(call[0].object.name, has_body ? " has a body" : " has none");
      return "v";
   }
   at entry -> create {}
}
END
echo 'sub main() { println(len(graph.entries), " functions"); }' >walks.ast

run astl_gxx -isystem system -fplugin-arg-astl-rules=bodies.ast -S -o user.s user.cc
expect_status 0
expect_match "$OUT" '^wanted has a body$'
expect_match "$OUT" '^unwanted has none$'

run astl_gxx -isystem system -fplugin-arg-astl-rules=bodies.ast,walks.ast -S -o user.s user.cc
expect_status 0
expect_match "$OUT" '^unwanted has a body$'
expect_match "$OUT" '^3 functions$'
