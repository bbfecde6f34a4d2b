/* What a callee starts with: the part of the caller's state that its arguments lead to, in the
 * callee's own terms. Callers that agree on that share one exploration. */
#ifndef ASTL_TRACK_SUMMARY_CONTEXT_H
#define ASTL_TRACK_SUMMARY_CONTEXT_H

#include "track/explore/explorer.h"

/* What the callee starts with, or NULL if any caller's context will do. `inputs` gets the
   instances that are passed in. */
State *entry_state(const State *caller, const CallSite *site, Ids *inputs);

#endif
