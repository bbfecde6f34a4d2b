/* What code that we do not see does to a state.
 *
 * It may change any memory that it can reach. Taking that at its word would part
 * `if (s->shared) lock();` from the `if (s->shared) unlock();` after the next call. So what this
 * path has only read is taken to stay, unless a finding could rest on it: a tracked value, or a
 * pointer that a variable holds a copy of. What the path has stored is forgotten. */
#ifndef ASTL_TRACK_DOMAIN_FORGET_H
#define ASTL_TRACK_DOMAIN_FORGET_H

#include "track/domain/state.h"

Slot *escape_mark(const State *state, const Term *object);
/* Code that we do not see may keep the value, and so all that it leads to. */
void escape(State *state, const Term *value);
void escape_slot(State *state, Slot slot);
void escape_contents(State *state, const Term *object);
/* Unknown bytes are written at `address`. A `size` of 0 means the rest of the object. */
void scribble(State *state, const Term *address, uint32_t size);
/* A callee may write through the pointer, and keeps nothing. `size` is as for `scribble`. */
void overwrite(State *state, const Term *pointer, uint32_t size);
/* A pointer is handed to code that may keep it and write through it. */
void give_away(State *state, const Term *pointer);
/* Applies `effect` to the pointer, but the instance on its object does not escape by that. */
void sparing_instance(State *state, void (*effect)(State *, const Term *), const Term *pointer);
/* Code that we do not see runs. */
void call_out(State *state, Reach reach);
/* A pointer is stored at `base`, which other names may stand for too. */
void forget_aliases(State *state, const Term *base);
/* The place from which `value` was loaded holds something else from now on, unless it is at
   `spared_base`. */
void detach(State *state, const Term *value, const Term *spared_base);
void forget_slot(State *state, size_t index);

#endif
