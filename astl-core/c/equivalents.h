/* The ways to write the same code, such as `!p` and `p == NULL`, or a macro and its expansion. */
#ifndef ASTL_C_EQUIVALENTS_H
#define ASTL_C_EQUIVALENTS_H

#include "c/written.h"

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

#endif
