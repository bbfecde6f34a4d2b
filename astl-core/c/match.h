/* Matches a quote against code. */
#ifndef ASTL_C_MATCH_H
#define ASTL_C_MATCH_H

#include "c/load.h"
#include "c/written.h"
#include "language/runtime/list.h"

enum { MOST_SOLUTIONS = 10000 };

/* A list with an item for each way in which `subject` matches; NULL if there is none. An item lists
   what the holes stand for: a tree for each, or a list of trees. */
List *match_quote(Quotes *quotes, const Quote *quote, Tree *subject);

/* ---- forms.c: the ways to say the same thing ------------------------------------------------ */

/* The node as it is written, or else itself. */
Tree *written_form(const Quotes *quotes, Tree *node);
/* What a hole stands for: the compiler's node, if it has one for just this code. */
Tree *bound_form(const Quotes *quotes, Tree *node);
/* What the compiler made of a macro, a constant or the like, if that reads otherwise; or NULL. */
Tree *expanded_form(const Quotes *quotes, Tree *written);
/* The operand of a cast to a pointer from another, or NULL. */
Tree *pointer_under_cast(const Quotes *quotes, const Tree *node);
/* What a repeated name asks for. */
bool is_same_code(Quotes *quotes, Tree *left, Tree *right);

/* `NULL` or `nullptr`. */
bool is_null_name(const Tree *node);
/* Whether the node is an integer constant, as a literal or by name, and its value if so. */
bool is_known_integer(const Quotes *quotes, const Tree *node, int64_t *value);
/* Any way to write 0 or a null pointer. */
bool is_zero(const Quotes *quotes, Tree *node);
bool is_pointer(const Quotes *quotes, const Tree *node);
/* The other operand of `e op 0` or `0 op e`, or NULL. */
Tree *compared_with_zero(const Quotes *quotes, const Tree *node, const char *op);
/* For a condition: the one within `!!` or a hint to the compiler, or NULL. */
Tree *same_condition(const Quotes *quotes, Tree *node);
/* The operator that gives the same with the operands exchanged, or NULL. */
const char *mirrored_operator(const Tree *node);
/* Whether the node is integer arithmetic on literals, and its value if so. `'\xff'` depends on the
   target. */
bool evaluate(const Tree *node, AstlTarget target, int64_t *value);

/* ---- subjects.c ----------------------------------------------------------------------------- */

bool holds_condition(const Tree *node, size_t position);
/* Whether the node that rules are running on is tested for not being zero. */
bool is_condition(const AstlVm *vm, const Tree *node);
/* Whether a quote may match the node as a whole. */
bool is_code(Quotes *quotes, const Tree *node);

/* ---- types.c -------------------------------------------------------------------------------- */

/* `pattern` is a "type_name". If it has a hole, `*rest` gets the type that the hole stands for. */
bool has_type(Quotes *quotes, const Tree *pattern, const AstlSource *source, AstlTypeId type,
              Tree **rest);
/* The same for a type that is written in the code, or for the name of one. */
bool names_same_type(Quotes *quotes, const Tree *pattern, const Tree *name, Tree **rest);
/* Whether the declared object has the storage class that the pattern has, if any. */
bool has_storage(const Quotes *quotes, const Tree *pattern, const Tree *identifier);

#endif
