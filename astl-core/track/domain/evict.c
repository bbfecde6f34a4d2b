#include "track/domain/evict.h"

#include "track/domain/forget.h"
#include "track/domain/store.h"

/* As the array does that `pipe` has filled. */
static bool fills_with_instance(const State *state, const Slot *fill) {
    for (size_t i = 0; i < state->tracked.count; i++)
        if (is_supplied_by(fill, state->tracked.items[i].value))
            return true;
    return false;
}

static bool is_evictable(const State *state, const Slot *slot) {
    const Term *object = object_of(slot->base);
    if (object == state->domain->result_base || is_plain_variable(object))
        return false;
    if (slot->kind == SLOT_ESCAPED || slot->size == WHOLE_SIZE)
        return slot->base->is_from_entry && !slot->base->is_fresh;
    const Term *value = object_of(slot->value);
    if (slot->kind == SLOT_FILL && is_local_address(object) && fills_with_instance(state, slot))
        return false;
    return !find_tracked(state, value) && !(value->is_fresh && is_private(state, value));
}

static bool lay_beneath(const Term *term, const Slot *slot) {
    return term->kind == TERM_LOAD && term->left == slot->base &&
           (slot->kind == SLOT_FILL || term->number == slot->offset);
}

/* What lay beneath the slot must not come back. */
static void evict(State *state, size_t index, const char *why) {
    Slot slot = state->slots.items[index];
    const Term *object = object_of(slot.base);
    remove_slot(state, index);
    state->has_lost_stores |= object->is_from_entry;
    if (slot.kind == SLOT_ESCAPED)
        return;
    if (is_local_address(object_of(slot.value)))
        escape(state, slot.value);
    if (state->domain->is_summarising) {
        escape_slot(state, slot);
        mark_value(state, object, MAY_WRITE);
    }
    if (is_local_address(object) || object->is_fresh) {
        scribble(state, offset_term(terms_of(state), object, WHOLE_OFFSET), 0);
        return;
    }
    for (size_t i = state->tracked.count; i-- > 0;)
        if (lay_beneath(state->tracked.items[i].value, &slot))
            forget_tracked(state, &state->tracked.items[i], why);
    for (size_t i = state->facts.count; i-- > 0;) {
        const Term *term = state->facts.items[i].term;
        if (lay_beneath(term, &slot) && !occurs_in_state(state, term))
            state->facts.items[i] = state->facts.items[--state->facts.count];
    }
}

void evict_slots(State *state, size_t most, const char *why) {
    size_t in_memory = 0;
    for (size_t i = 0; state->slots.count > most && i < state->slots.count; i++)
        in_memory += !is_plain_variable(state->slots.items[i].base);
    if (in_memory <= most)
        return;
    size_t count = 0;
    for (size_t i = 0; i < state->slots.count; i++)
        count += is_evictable(state, &state->slots.items[i]);
    /* Evicting one may remove others, also earlier ones; those that are skipped go next time. */
    for (size_t i = 0; count > most && i < state->slots.count;) {
        size_t before = state->slots.count;
        if (!is_evictable(state, &state->slots.items[i])) {
            i++;
            continue;
        }
        evict(state, i, count_bound(state->domain->vm, why));
        size_t gone = before > state->slots.count ? before - state->slots.count : 1;
        count -= gone < count ? gone : count;
    }
}
