/* Keeps the memory of a state small, since every step and every merge pays for its size. */
#ifndef ASTL_TRACK_DOMAIN_EVICT_H
#define ASTL_TRACK_DOMAIN_EVICT_H

#include "track/domain/state.h"

/* Forgets the oldest stores that concern no instance, until at most `most` are left. Variables
   that hold one value stay, and do not count. `why` names the bound. */
void evict_slots(State *state, size_t most, const char *why);

#endif
