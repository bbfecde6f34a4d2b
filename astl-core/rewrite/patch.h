/* From a match of a transformation rule to an edit of the source text. The replacement is printed,
 * except for the subtrees that it keeps: those are copied as they were written. */
#ifndef ASTL_REWRITE_PATCH_H
#define ASTL_REWRITE_PATCH_H

#include "language/runtime/source_text.h"
#include "language/tree/walk.h"
#include "rewrite/tie.h"

/* A subtree of the match that the replacement uses. */
typedef struct Kept {
    const Tree *node;
    Extent extent;
} Kept;

/* One patch in the making. */
typedef struct Patcher {
    Tie tie;
    VECTOR(Kept) kept;
    Map kept_by_node; /* nodes of the match and of the replacement, to their index in `kept` plus 1
                       */
    const char *line_end;
    Buffer text;
} Patcher;

typedef struct Patch {
    size_t start, end;             /* the bytes to replace */
    size_t match_start, match_end; /* all that the match rests on */
    String *text;                  /* owned */
} Patch;

/* For the walk's current node, which is in the tie's file. If the patch might be wrong, returns
   false with the tie's reason. */
bool make_patch(Tie *tie, const Walk *walk, Tree *replacement, Patch *patch);

/* NULL unless the node is kept. */
const Kept *find_kept(const Patcher *patcher, const Tree *node);

/* Whether a type takes the place of an expression, which `sizeof` may have without parentheses. */
bool changes_to_type(const Tree *old, const Tree *replacement, size_t position);

/* render.c: appends the text of `replacement`, to stand where `old` has `extent`. `needed` is the
   level that an expression must have there. */
bool render(Patcher *patcher, const Tree *old, Extent extent, Tree *replacement, Level needed);
/* Whether two bytes in a row could belong to one token, or start a comment. */
bool would_join(char left, char right);

/* line_edits.c: the patch as edits that each lie within a line, or insert a whole one. They live as
   long as the machine. */
void split_into_line_edits(AstlVm *vm, AstlPatch *patch);

#endif
