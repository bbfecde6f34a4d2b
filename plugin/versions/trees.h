/* GCC's trees, statements and locations, under names that hold for every version. Included by
 * gcc.h.
 *
 * All that differs between versions of GCC is in this folder: no other file may ask which version
 * it is built for, and the lint sees to that. */
#ifndef PLUGIN_VERSIONS_TREES_H
#define PLUGIN_VERSIONS_TREES_H

#include "bversion.h"

#if BUILDING_GCC_VERSION < 11000
#define CALL_FROM_NEW_OR_DELETE_P(call) TREE_LANG_FLAG_2(call)

inline cgraph_node *nested_function_origin(cgraph_node *node) {
    return node->origin;
}

inline cgraph_node *first_nested_function(cgraph_node *node) {
    return node->nested;
}
#endif

inline bool is_thunk(const cgraph_node *node) {
#if BUILDING_GCC_VERSION >= 11000
    return node->thunk;
#else
    return node->thunk.thunk_p;
#endif
}

inline location_t expansion_point(const line_map_macro *map) {
#if BUILDING_GCC_VERSION >= 14000
    return map->get_expansion_point_location();
#else
    return MACRO_MAP_EXPANSION_POINT_LOCATION(map);
#endif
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
