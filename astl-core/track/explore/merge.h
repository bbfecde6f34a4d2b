/* Adds a path to those that wait at a node: joined with one of them, beside them, or not at all. */
#ifndef ASTL_TRACK_EXPLORE_MERGE_H
#define ASTL_TRACK_EXPLORE_MERGE_H

#include "track/explore/explorer.h"

/* Takes `state`. Returns the member of the list that is new or has grown, or NULL. */
State *merge(State **list, State *state, bool closes_loop);

#endif
