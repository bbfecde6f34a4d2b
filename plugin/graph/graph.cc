#include "graph/graph.h"

#include "graph/walker.h"

/* The C library gives some functions a body only for inlining, depending on -O and
   _FORTIFY_SOURCE. Rules should see a call of the library, whatever the flags. */
static bool is_library_wrapper(tree function) {
    return is_in_system_header(function) && DECL_EXTERNAL(function) &&
           (!is_cplusplus() || lookup_attribute("gnu_inline", DECL_ATTRIBUTES(function)));
}

void GraphBuilder::read_statements(function *code) {
    if (!is_library_wrapper(code->decl) && seen.insert(unit.object_id(code->decl)).second)
        outlines.emplace(code, make_outline(unit, trees, statics, code));
}

void GraphBuilder::read_cfg(function *code) {
    auto found = outlines.find(code);
    if (found == outlines.end())
        return;
    Cfg cfg(code, found->second);
    walk_function(unit, found->second, cfg);
    outlines.erase(found);
}
