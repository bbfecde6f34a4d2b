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
/* What the signature says of an argument, and of the result. */
char signature_letter(const char *signature, size_t index);
const Term *result_by_signature(State *state, const CallSite *site, const char *signature);
/* NULL if the callee's body is to be followed. */
const char *signature_despite_body(Tracker *tracker, const CallSite *site);
/* What the callee's declaration alone would say. */
const char *signature_without_body(Tracker *tracker, const CallSite *site);
/* The size of the variable, member or array that the argument names, or 0. */
uint32_t argument_extent(AstlVm *vm, const CallSite *site, size_t index);
/* The events of passing an argument that has this letter. */
void use_argument(State *state, const CallSite *site, size_t index, char letter);
/* What a letter of a signature does to its argument. */
void affect_argument(State *state, const CallSite *site, size_t index, char letter);
/* `give_away` for an argument. A machine that hears of it decides whether the callee keeps it. */
void hand_over(State *state, const Term *pointer);

/* Whether some argument points into the object. */
bool passes_object(const CallSite *site, const Term *object);

#endif
