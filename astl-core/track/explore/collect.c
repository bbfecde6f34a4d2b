#include "track/explore/collect.h"

#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/events.h"
#include "track/explore/liveness.h"

static bool minds_its_end(const State *state, const Tracked *tracked) {
    const Tracker *tracker = state->explorer->tracker;
    return (hears(tracker, EVENT_LOST, tracked) && !tracked->has_escaped) ||
           hears(tracker, EVENT_EXIT, tracked);
}

/* A value is lost where its variable ends or is overwritten, not where it is last read. */
static bool leads_to_instance(const State *state, const Slot *slot) {
    const Term *object = object_of(slot->value);
    if (object->kind == TERM_CONSTANT || slot->base->variable->info.storage == ASTL_TEMPORARY)
        return false;
    for (size_t i = 0; i < state->tracked.count; i++) {
        const Tracked *tracked = &state->tracked.items[i];
        if (tracked->value->is_from_entry || !minds_its_end(state, tracked))
            continue;
        if (term_mentions(tracked->value, object) || object->is_fresh || is_local_address(object))
            return true;
    }
    return false;
}

void drop_unneeded(State *state, const FlowNode *node, bool is_after) {
    const Shape *shape = state->explorer->shape;
    for (size_t i = state->slots.count; i-- > 0;) {
        const Slot *slot = &state->slots.items[i];
        if (!is_local_address(slot->base))
            continue;
        if (!is_needed(shape, slot->base->variable, node, is_after) &&
            !leads_to_instance(state, slot))
            remove_slot(state, i);
    }
}

typedef struct Marking {
    State *state;
    uint32_t mark;
} Marking;

static void mark_held(const Marking *marking, const Term *term) {
    ((Term *)term)->mark = marking->mark;
    if (!passes_on_operands(term))
        return;
    mark_held(marking, term->left);
    if (term->right)
        mark_held(marking, term->right);
}

static bool is_filled_from(const State *state, const Term *source) {
    for (size_t i = 0; i < state->slots.count; i++)
        if (state->slots.items[i].kind == SLOT_FILL &&
            base_of(state->slots.items[i].value) == source)
            return true;
    return false;
}

/* Whether the program can still come by the value. */
static bool is_nameable(const Marking *marking, const Term *term) {
    if (term->mark == marking->mark)
        return true;
    const State *state = marking->state;
    switch (term->kind) {
    case TERM_CONSTANT: return true;
    case TERM_SYMBOL: return term == state->domain->result_base;
    case TERM_ADDRESS: return !term->variable->owner || state->explorer->node;
    case TERM_LOAD:
        if (!is_nameable(marking, term->left) ||
            (is_local_address(term->left) && !term->left->variable->info.is_aggregate))
            return false;
        return is_still_in_place(state, term) || is_filled_from(state, term->left);
    default:
        return is_nameable(marking, term->left) &&
               (!term->right || is_nameable(marking, term->right));
    }
}

static bool is_reachable(const Marking *marking, const Slot *slot) {
    return slot->base->is_from_entry || is_nameable(marking, slot->base);
}

static Marking mark_values(State *state) {
    Marking marking = {state, ++state->domain->last_mark};
    for (bool goes_on = true; goes_on;) {
        bool has_marked = false, has_skipped = false;
        for (size_t i = 0; i < state->slots.count; i++) {
            const Slot *slot = &state->slots.items[i];
            if (slot->value->mark == marking.mark || slot->kind == SLOT_ESCAPED)
                continue;
            bool is_reached = is_reachable(&marking, slot);
            if (is_reached)
                mark_held(&marking, slot->value);
            has_marked |= is_reached;
            has_skipped |= !is_reached;
        }
        goes_on = has_marked && has_skipped;
    }
    return marking;
}

/* What stood in an object that others can reach is theirs now. */
static void drop_unreachable_slots(const Marking *marking) {
    State *state = marking->state;
    for (size_t i = 0; i < state->slots.count; i++) {
        Slot slot = state->slots.items[i];
        if (!is_reachable(marking, &slot) && !is_private(state, object_of(slot.base)))
            escape_slot(state, slot);
    }
    for (size_t i = state->slots.count; i-- > 0;)
        if (!is_reachable(marking, &state->slots.items[i]))
            remove_slot(state, i);
}

/* An act on a value that no caller can come by does not concern callers. If the value may be one of
   theirs, as in a walk through a list, they must know that something has happened to it. */
static void drop_unreachable_acts(const Marking *marking) {
    State *state = marking->state;
    for (size_t i = state->effects.acts.count; i-- > 0;) {
        const Act *act = &state->effects.acts.items[i];
        bool is_reachable = act->subjects == 0;
        for (size_t k = 0; !is_reachable && k < ACT_VALUES; k++)
            is_reachable = is_subject(act, k) &&
                           (act->values[k]->is_from_entry || is_nameable(marking, act->values[k]) ||
                            (k == ACT_OUTPUT && occurs_in_state(state, act->values[k])));
        if (is_reachable)
            continue;
        mark_lost_act(state, act);
        const Term *result = is_subject(act, ACT_RESULT) ? act->values[ACT_RESULT] : NULL;
        if (result && result->range != ranges_of(state)->any &&
            range_of(state, result) == ranges_of(state)->zero)
            state->effects.failure = (FailedAct){act->callee, act->call, act->written_in};
        remove_act(state, i);
    }
    drop_broken_pairs(state);
}

static void drop_useless_facts(const Marking *marking) {
    State *state = marking->state;
    size_t kept = 0;
    for (size_t i = 0; i < state->facts.count; i++) {
        const Term *term = state->facts.items[i].term;
        if (term->is_from_entry || is_nameable(marking, term) || occurs_in_state(state, term) ||
            find_tracked(state, term) || is_made(state, term))
            state->facts.items[kept++] = state->facts.items[i];
    }
    state->facts.count = kept;
}

static bool is_lost(const Marking *marking, const Tracked *tracked) {
    const State *state = marking->state;
    if (tracked->input != NO_INPUT ||
        (tracked->value->is_from_entry && !tracked->stays_in_function))
        return false;
    /* Between a return and the exit, only cleanups run. The exit is heard first. */
    if (state->explorer->node && state->returned_at && minds_its_end(state, tracked))
        return false;
    return !is_nameable(marking, tracked->value);
}

void collect_garbage(State *state) {
    Marking marking = mark_values(state);
    drop_unreachable_slots(&marking);
    for (size_t i = 0; i < state->tracked.count;) {
        if (is_lost(&marking, &state->tracked.items[i]))
            raise_lost(state, state->tracked.items[i].id);
        else
            i++;
    }
    if (state->effects.acts.count)
        drop_unreachable_acts(&marking);
    drop_useless_facts(&marking);
    state->may_have_garbage = false;
}
