/* What the instructions of a tree expression do. */
#ifndef ASTL_RUNTIME_MATCHING_H
#define ASTL_RUNTIME_MATCHING_H

#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/tree.h"

/* `wanted` is one name or a set of them. */
static inline bool is_wanted_name(const String *name, Value wanted) {
    return wanted.type == TYPE_STRING ? name == wanted.string
                                      : dict_find(wanted.dict, name) != NULL;
}

static inline bool has_operator(Value subject, Value operators) {
    return subject.type == TYPE_TREE && !subject.tree->is_token &&
           (operators.type == TYPE_NULL || is_wanted_name(subject.tree->name, operators));
}

/* Of a tree or a list. */
static inline size_t part_count(Value whole) {
    return whole.type == TYPE_TREE ? whole.tree->arity : whole.list->count;
}

Value part_at(AstlVm *vm, Value whole, int64_t index);
List *parts_between(AstlVm *vm, Value whole, int64_t start, int64_t end);

/* In these three, a string or an integer in a list counts as a token. */
bool has_literal(AstlVm *vm, Value subject, Value literals);
bool search_token(AstlVm *vm, Value subject, Value pattern, Value *result);
/* Compares with a variable that has a value already: a tree, a list, or else a token's text. */
bool is_same(AstlVm *vm, Value subject, Value known);
/* The same for a sequence, for which `known` is converted to a list. */
bool is_same_list(AstlVm *vm, const List *items, Value known);

/* A search in preorder, through a tree or through each item of a list. `pending` holds what is left
   of it, the next value last. */
List *begin_within(AstlVm *vm, Value subject);
bool next_within(AstlVm *vm, List *pending, Value *next);

bool next_ancestor(AstlVm *vm, Value *depth, Value *ancestor);
/* Whether `subject` is the matched node or one of its ancestors. */
bool is_here(const AstlVm *vm, Value subject, const Tree *node);

#endif
