/* All that differs between versions of GCC. Included by gcc.h. */
#ifndef PLUGIN_VERSIONS_H
#define PLUGIN_VERSIONS_H

#include "bversion.h"

/* GCC tells its JSON output from its text output by nothing better than a missing hook. */
inline bool diagnostics_are_json() {
    return global_dc->print_path == nullptr;
}

/* A call that -ftrivial-auto-var-init adds, which is no initialisation by the program. */
inline bool is_automatic_initialiser(const gimple *statement) {
#if BUILDING_GCC_VERSION >= 12000
    return gimple_call_internal_p(statement, IFN_DEFERRED_INIT);
#else
    (void)statement;
    return false;
#endif
}

/* The class in whose table an OBJ_TYPE_REF looks up a virtual method, or NULL. */
inline tree class_of_virtual_call(tree reference) {
#if BUILDING_GCC_VERSION >= 12000
    tree pointer = TREE_TYPE(OBJ_TYPE_REF_TOKEN(reference));
    tree owner = POINTER_TYPE_P(pointer) ? TREE_TYPE(pointer) : NULL_TREE;
#else
    tree method = TREE_TYPE(TREE_TYPE(reference));
    tree owner = TREE_CODE(method) == METHOD_TYPE ? TYPE_METHOD_BASETYPE(method) : NULL_TREE;
#endif
    return owner && RECORD_OR_UNION_TYPE_P(owner) ? owner : NULL_TREE;
}

#if BUILDING_GCC_VERSION < 12000
inline bool startswith(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}
#endif

#endif
