/* The text of a replacement. Where a new node has the shape of the old one, the old text serves as
 * its frame. Any other is printed, with a marker for each kept subtree. */
#ifndef ASTL_REWRITE_RENDER_H
#define ASTL_REWRITE_RENDER_H

#include "rewrite/patch.h"

/* Appends the text of `replacement`, to stand where `old` has `extent`. `needed` is the
   level that an expression must have there. */
bool render(Patcher *patcher, const Tree *old, Extent extent, Tree *replacement, Level needed);
/* Whether two bytes in a row could belong to one token, or start a comment. */
bool would_join(char left, char right);

#endif
