/* From a match of a transformation rule to an edit of the source text. The replacement is printed,
 * except for the subtrees that it keeps: those are copied as they were written. */
#ifndef ASTL_REWRITE_PATCH_H
#define ASTL_REWRITE_PATCH_H

#include "language/runtime/source_text.h"
#include "language/tree/walk.h"
#include "rewrite/locate.h"

/* A subtree of the match that the replacement uses. */
typedef struct Kept {
    const Tree *node;
    Extent extent;
} Kept;

/* One patch in the making. */
typedef struct Patcher {
    Locator locator;
    VECTOR(Kept) kept;
    Map kept_by_node; /* nodes of the match and of the replacement, to their index in `kept` plus 1
                       */
    const char *line_end;
    Buffer text;
} Patcher;

/* For the walk's current node, which is in the locator's file. If the patch might be wrong, returns
   false with the locator's reason. Its text lives as long as the VM. */
bool make_patch(Locator *locator, const Walk *walk, Tree *replacement, AstlPatch *patch);

/* By their offsets. */
void sort_patches(AstlPatch *patches, size_t count);

/* NULL unless the node is kept. */
const Kept *find_kept(const Patcher *patcher, const Tree *node);

/* Whether a type takes the place of an expression, which `sizeof` may have without parentheses. */
bool changes_to_type(const Tree *old, const Tree *replacement, size_t position);

#endif
