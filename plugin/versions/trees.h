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

/* ---- What only later versions have. Before those, each of these finds nothing. ----------------
 */

/* `counted_by` wraps each use of its array in a call that yields the first argument. */
inline bool is_size_annotation(internal_fn function) {
#if BUILDING_GCC_VERSION >= 15000
    return function == IFN_ACCESS_WITH_SIZE;
#else
    return (void)function, false;
#endif
}

inline bool is_size_annotation(const gcall *call) {
    return gimple_call_internal_p(call) && is_size_annotation(gimple_call_internal_fn(call));
}

inline bool is_bit_precise(const_tree type) {
#if BUILDING_GCC_VERSION >= 14000
    return TREE_CODE(type) == BITINT_TYPE;
#else
    return (void)type, false;
#endif
}

struct RawBytes {
    const char *start;
    int count;
};

/* One element of an initialiser may stand for many bytes, from `#embed` or a long list. */
inline RawBytes raw_bytes(const_tree value) {
#if BUILDING_GCC_VERSION >= 15000
    if (TREE_CODE(value) == RAW_DATA_CST)
        return {RAW_DATA_POINTER(value), RAW_DATA_LENGTH(value)};
#endif
    return (void)value, RawBytes{};
}

/* The label that a `break` or `continue` names, or NULL. */
inline tree loop_name(tree jump) {
    return TREE_OPERAND_LENGTH(jump) > 0 ? TREE_OPERAND(jump, 0) : NULL_TREE;
}

/* In `while (int k = f())`, the block that declares `k` anew for each test. Earlier versions move
   it into the body. The operand came within the life of GCC 14, so the count of operands decides.
 */
inline tree condition_declaration(tree loop) {
    int without = (TREE_CODE(loop) == FOR_STMT ? 5 : 2) + (BUILDING_GCC_VERSION >= 15000);
    return TREE_OPERAND_LENGTH(loop) > without ? TREE_OPERAND(loop, without) : NULL_TREE;
}

#if BUILDING_GCC_VERSION < 12000
inline bool startswith(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}
#endif

#endif
