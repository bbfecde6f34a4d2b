/* What the instructions of a tree expression do. */
#ifndef ASTL_MATCHING_H
#define ASTL_MATCHING_H

#include "runtime/dict.h"
#include "tree/tree.h"

/* The nodes above the one being matched, the root first. Whoever runs rules keeps it current, and
   points AstlVm.ancestry to it. */
typedef struct Ancestry {
    Trees path;
} Ancestry;

/* `operators` is one operator or a set of them. */
static inline bool has_operator(const Tree *tree, Value operators) {
    if (tree->is_token)
        return false;
    return operators.type == TYPE_STRING ? tree->name == operators.string
                                         : dict_find(operators.dict, tree->name) != NULL;
}

static inline Tree *subtree_at(const Tree *tree, int32_t index) {
    return tree->children[index < 0 ? (int64_t)tree->arity + index : index];
}

List *subtrees_between(AstlVm *vm, const Tree *tree, size_t skipped_first, size_t skipped_last);
bool search_token(AstlVm *vm, const Tree *tree, Value pattern, Value *result);
/* Compares with a variable that has a value already: a tree, or else a token's text. */
bool is_same_tree(AstlVm *vm, const Tree *tree, Value known);
bool are_same_trees(AstlVm *vm, const List *trees, Value known);

size_t ancestor_count(const AstlVm *vm);
bool next_ancestor(AstlVm *vm, Value *depth, Value *ancestor);
bool is_ancestor(const AstlVm *vm, const Tree *tree);

#endif
