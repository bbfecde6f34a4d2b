/* Groups of rewrites: `PATTERN -> rules {...}`. The group's rules run below the matched node, and
 * give one replacement for it, or none unless each of them has matched. Whoever uses that
 * replacement therefore makes all of the changes or none. */
#ifndef ASTL_TREE_GROUP_H
#define ASTL_TREE_GROUP_H

#include "language/tree/transform.h"

/* Takes a closure for each rule of the RuleSet that is its data, in the order of their ranks. Gives
   the replacement or null, and leaves the single changes in the running Rewrite. */
extern const Native group_native;

void forget_changes(Rewrite *rewrite, size_t first);

#endif
