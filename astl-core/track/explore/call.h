/* Takes a path through a call: by the callee's signature, its body, or as an unknown one. */
#ifndef ASTL_TRACK_EXPLORE_CALL_H
#define ASTL_TRACK_EXPLORE_CALL_H

#include "track/explore/explorer.h"

/* Takes the state through the call. */
void execute_call(State *state, FlowNode *node);
/* Takes the state, and goes on behind the call. `result` is NULL if it is not known. */
void return_from_call(State *state, const CallSite *site, const Term *result);
void throw_from_call(State *state, const CallSite *site);
/* The result of a callee that gives the same one for the same arguments. */
const Term *answer_term(Terms *terms, const CallSite *site);
/* The effects of a callee of which nothing is known but what it did to the instances `followed`. */
void give_arguments_away(State *state, const CallSite *site, const Ids *followed);
/* What a letter of a signature does to its argument. */
void affect_argument(State *state, const CallSite *site, size_t index, char letter);
/* `give_away` for an argument. A machine that hears of it decides whether the callee keeps it. */
void hand_over(State *state, const Term *pointer);

#endif
