/* Keeps states small, and finds the tracked values that have lost their last reference. */
#ifndef ASTL_TRACK_EXPLORE_COLLECT_H
#define ASTL_TRACK_EXPLORE_COLLECT_H

#include "track/explore/explorer.h"

/* Drops the variables that are not needed before or after the node. */
void drop_unneeded(State *state, const FlowNode *node, bool is_after);
/* Drops what can no longer be named, and tells instances that their value is lost. */
void collect_garbage(State *state);

#endif
