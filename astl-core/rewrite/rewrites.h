/* rewrite/: runs the unnamed transformation rules on a translation unit, and turns each match into
 * a finding with a patch, or into a mutant.
 *
 * A rule works on trees, but a patch edits text, in which macros, folding and comments may say more
 * than the tree does. Three things hold at all times:
 *
 * - A patch is right or absent. Each step that is unsure refuses with a reason, which the user
 *   sees; the match is still reported.
 * - What the replacement keeps is copied as it was written. Text is dropped only if it says no more
 *   than the rule saw.
 * - Neither the tree nor the source file is changed here. The host applies the patches.
 *
 * Read patch.h first. It finds the text of the match (locate.h) and makes the new text (render.h).
 * group_patch.h joins several patches, line_edits.h splits one into fix-its, and mutants.h writes
 * it out as a changed copy of the file. */
#ifndef ASTL_REWRITE_REWRITES_H
#define ASTL_REWRITE_REWRITES_H

#include "base/map.h"
#include "language/runtime/value.h"

typedef struct Rewrites {
    const char *mutant_directory; /* NULL to make findings */
    AstlMutantCounts counts;
    Map files; /* by path; see rewrite/rewrites.c */
} Rewrites;

void run_rewrites(AstlVm *vm, Tree *root);
void rewrites_close(AstlVm *vm);

#endif
