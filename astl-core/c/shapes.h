/* Questions about a node that have an answer whether it is written or compiled. */
#ifndef ASTL_C_SHAPES_H
#define ASTL_C_SHAPES_H

#include "language/runtime/tree.h"

/* NULL unless the node is a leaf over one token. */
const Tree *leaf_token(const Tree *node);
/* The token of an identifier, or NULL. */
const Tree *name_token(const Tree *node);
/* The name that a call's callee is or ends in, or NULL. */
const String *callee_name(const Tree *node);
/* The same operator, arity and callee. */
bool have_same_shape(const Tree *left, const Tree *right);
bool is_statement_node(const Tree *node);
bool is_cast_node(const Tree *node);
const Tree *without_casts(const Tree *node);
/* A literal, perhaps under casts and a sign. */
bool is_literal_node(const Tree *node);
/* A name or a call: either could be the use of a macro. */
bool may_be_macro(const Tree *node);
/* The statement within any blocks and `do ... while (0)` that hold nothing else. */
Tree *sole_statement(Tree *statement);

#endif
