/* Takes a path of a function that is being summarised through a call that machines listen to. */
#ifndef ASTL_TRACK_EXPLORE_ACTS_H
#define ASTL_TRACK_EXPLORE_ACTS_H

#include "track/explore/explorer.h"

/* Records the call as an act, and returns its result. `outer` is the function's own call if this
   one lies within the summary of that; else NULL. */
const Term *record_call(State *state, const CallSite *site, const Declaration *callee,
                        const CallSite *outer);

#endif
