/* Executes what only a body from a summary has (flow/summaries/body.h). */
#ifndef ASTL_TRACK_EXPLORE_REPLAY_H
#define ASTL_TRACK_EXPLORE_REPLAY_H

#include "track/explore/explorer.h"

void execute_summary_step(State *state, const FlowNode *node, const AstlStep *step);
/* What the callee may do with its arguments on any path. It comes before the body is followed. */
void use_summarised_arguments(State *state, const CallSite *site);

#endif
