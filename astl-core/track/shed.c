/* Keeps the memory of a state small, since every step and every merge pays for its size. */
#include "track/explorer.h"

static bool is_sheddable(const State *state, const Slot *slot) {
    const Term *object = object_of(slot->base);
    if (object == state->explorer->tracker->result_base ||
        (is_local_address(object) && !object->variable->info.is_aggregate))
        return false;
    if (slot->kind == SLOT_ESCAPED || slot->size == WHOLE_SIZE)
        return slot->base->is_from_entry && !slot->base->is_fresh;
    const Term *value = object_of(slot->value);
    return !find_tracked(state, value) && !(value->is_fresh && is_private(state, value));
}

static bool lay_beneath(const Term *term, const Slot *slot) {
    return term->kind == TERM_LOAD && term->left == slot->base &&
           (slot->kind == SLOT_FILL || term->number == slot->offset);
}

/* What lay beneath the slot must not come back. */
static void shed(State *state, size_t index) {
    Slot slot = state->slots.items[index];
    const Term *object = object_of(slot.base);
    remove_slot(state, index);
    state->has_lost_stores |= object->is_from_entry;
    if (slot.kind == SLOT_ESCAPED)
        return;
    if (is_local_address(object_of(slot.value)))
        escape(state, slot.value);
    if (is_local_address(object) || object->is_fresh) {
        scribble(state, offset_term(terms_of(state), object, WHOLE_OFFSET), 0);
        return;
    }
    for (size_t i = state->tracked.count; i-- > 0;)
        if (lay_beneath(state->tracked.items[i].value, &slot))
            forget_tracked(state, &state->tracked.items[i]);
    for (size_t i = state->facts.count; i-- > 0;) {
        const Term *term = state->facts.items[i].term;
        if (lay_beneath(term, &slot) && !occurs_in_state(state, term))
            state->facts.items[i] = state->facts.items[--state->facts.count];
    }
}

void shed_slots(State *state, size_t most) {
    while (state->slots.count > most) {
        size_t count = 0, oldest = 0;
        for (size_t i = state->slots.count; i-- > 0;) {
            if (is_sheddable(state, &state->slots.items[i])) {
                count++;
                oldest = i;
            }
        }
        if (count <= most)
            return;
        shed(state, oldest);
    }
}
