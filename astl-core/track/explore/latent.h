/* A fault is latent if its path needs an assumption about the function's inputs that nothing in the
 * code supplies: that a list is empty, or that two conditions hold together. */
#ifndef ASTL_TRACK_EXPLORE_LATENT_H
#define ASTL_TRACK_EXPLORE_LATENT_H

#include "track/explore/explorer.h"

/* The path takes one of several ways from the current node. `tested` may be NULL. */
void note_assumption(State *state, const FlowNode *to, const Term *tested);
/* The path meets those in the list. Even if they stay apart, an instance that gets here on several
   needs only what all of them need. */
void share_assumptions(State *waiting, State *state);
/* Whether the current node is part of the condition of a `while`, `for` or `do`. */
bool is_at_loop_test(const State *state);
bool has_several_exits(const Shape *shape, const Loop *loop);
/* The path leaves the loop by its condition. */
void note_loop_end(State *state, const Loop *loop);
/* The current node releases, stores or hands on what the instance follows. */
void note_disposal(const State *state, const Tracked *tracked);

/* Whether the instance has come through a loop that disposes of it in some other round. */
bool has_missed_its_round(const State *state, const Tracked *tracked);

#endif
