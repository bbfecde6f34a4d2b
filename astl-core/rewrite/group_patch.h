/* One patch for all the changes of a group of rewrites. */
#ifndef ASTL_REWRITE_GROUP_PATCH_H
#define ASTL_REWRITE_GROUP_PATCH_H

#include "language/tree/transform.h"
#include "rewrite/patch.h"

/* As make_patch for the rewrite's match. A group has no patch unless each of its changes has. */
bool make_whole_patch(Locator *locator, const Rewrite *rewrite, Tree *replacement,
                      AstlPatch *patch);

#endif
