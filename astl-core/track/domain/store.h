/* Reading and writing the memory of a state. */
#ifndef ASTL_TRACK_DOMAIN_STORE_H
#define ASTL_TRACK_DOMAIN_STORE_H

#include "track/domain/state.h"

enum { WHOLE_OFFSET = -(1 << 30), WHOLE_SIZE = INT32_MAX };
/* Whether only this path can reach the object. */
bool is_private(const State *state, const Term *object);
const Term *load(const State *state, const Term *address, uint32_t size);
/* Whether the place from which a TERM_LOAD comes holds it now. */
bool is_still_in_place(const State *state, const Term *loaded);
/* What the slot would hold in a state that does not have it. */
const Term *value_without_slot(const State *state, const Term *base, const Slot *slot);
/* `slot` gives the kind, the size, the value and the flags. */
void store(State *state, const Term *address, Slot slot);
void copy_memory(State *state, const Term *to, const Term *from, uint32_t size);
/* The object ends, and what it held is no longer referred to from there. */
void destroy(State *state, const Term *object);

/* For a hook, which is a static function pointer with an initial value: that function, since
   whoever replaces it must keep to its contract. Otherwise the pointer itself. */
const Term *default_target(const State *state, const Term *pointer);

/* Whether the value is one of the scalars that the fill stands for. */
static inline bool is_supplied_by(const Slot *fill, const Term *value) {
    return value->kind == TERM_LOAD && value->left == base_of(fill->value);
}

#endif
