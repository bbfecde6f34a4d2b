/* Applies the ways in which a callee can end to the state of a caller. */
#ifndef ASTL_TRACK_SUMMARY_OUTCOME_H
#define ASTL_TRACK_SUMMARY_OUTCOME_H

#include "track/explore/explorer.h"

/* Takes the state, and goes on with each outcome that is possible. */
void apply_context(State *state, const CallSite *site, const Context *context, const Ids *inputs);

#endif
