#!/bin/bash
# The lint step that keeps the core's folders from including each other in a circle.
. "$ASTL_TESTLIB"

mkdir -p astl-core/{base,flow/unit,new} plugin
touch astl-core/{astl.h,base/map.h,flow/graph.h,flow/unit/unit.h,new/new.h}

# layers STATUS FILE LINE
layers() {
    printf '#include <stdio.h>\n%s\n' "$3" >"$2"
    run "$ROOT/scripts/layers.sh" "$2"
    expect_status "$1"
}

layers 0 astl-core/flow/a.c '#include "base/map.h"'
layers 0 astl-core/flow/unit/a.c '#include "flow/graph.h"'
layers 0 plugin/a.cc '#include "astl.h"'
layers 0 plugin/a.cc '#include "base/map.h"'

layers 1 astl-core/base/a.c '#include "flow/graph.h"'
expect_match "$OUT" 'astl-core/base/a.c:2: error: base/ may not include flow/graph.h'
layers 1 astl-core/base/a.c '  #  include <flow/graph.h> // in brackets'
layers 1 astl-core/base/a.c '#include "../flow/graph.h"'
layers 1 astl-core/flow/a.c '#include "flow/unit/unit.h"'
layers 1 astl-core/astl.h '#include "base/map.h"'
layers 1 plugin/a.cc '#include "flow/graph.h"'
expect_match "$OUT" 'the plugin may include only astl.h and base/'
layers 1 astl-core/new/a.c ''
expect_match "$OUT" 'its folder has no place'
