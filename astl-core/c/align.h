/* Which compiled node came from which written one.
 *
 * Where the two trees have the same shape, they are aligned position by position. Where folding or
 * a macro has changed the shape, each written operand is searched for among the compiled nodes
 * below. If none is like it, it is *hidden*: rules reach it through the compiled node around it.
 *
 * A search takes every pair that the alignment finds, guesses included. A patch must not rest on a
 * guess, so it takes only the pairs that are exact. */
#ifndef ASTL_C_ALIGN_H
#define ASTL_C_ALIGN_H

#include "c/written.h"

/* Records that `compiled` came from the text of `written`, and aligns what lies below them. With
   `is_head`, the text is only the start of the statement `compiled`. `visible` may be NULL. */
void align(Quotes *quotes, Tree *written, Tree *compiled, const Visible *visible, bool is_head);
/* Whether the two have the same shape, as far as the text tells. */
bool could_align(const Quotes *quotes, const Tree *written, const Tree *compiled);
/* Whether `compiled` has the shape of `written`, and each of its operands is what became of the
   written one in its position, and of nothing else. It records nothing, so making a patch does not
   change what quotes match. */
bool is_aligned_exactly(const Quotes *quotes, const Tree *written, const Tree *compiled);

/* Parses and aligns the expressions that a statement has outside its sub-statements. With
   `visible`, that is done only if the text has an anchor. */
void align_parts(Quotes *quotes, Tree *statement, const Visible *visible);
/* The same for an expression alone. */
void align_alone(Quotes *quotes, Tree *expression);

#endif
