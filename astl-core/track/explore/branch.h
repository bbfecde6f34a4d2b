/* Takes a path along the edges of a node that it can take. */
#ifndef ASTL_TRACK_EXPLORE_BRANCH_H
#define ASTL_TRACK_EXPLORE_BRANCH_H

#include "track/explore/explorer.h"

void mark_guesses(State *state, const Loop *loop);
/* Takes the state along the node's edges. */
void leave_node(State *state, FlowNode *node, const Term *tested);

#endif
