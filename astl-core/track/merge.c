/* Adds a path to those that wait at a node: joined with one of them, beside them, or not at all. */
#include "track/explorer.h"

enum { MOST_WIDENINGS = 5, MOST_PATHS_FOR_IDLE = 48 };

static uint64_t variables_digest(const Instance *variables) {
    uint64_t digest = 0;
    for (size_t i = 0; i < variables->machine->private_count; i++) {
        Value value = variables->privates[i];
        uint64_t word = value.type == TYPE_STRING ? value.string->length : (uint64_t)value.integer;
        digest = digest * 31 + (value.type == TYPE_NULL ? 0 : word + 1);
    }
    return digest;
}

/* A parameter can lead to the instance without a slot. */
static uint64_t holders_digest(const State *state, const Term *object) {
    uint64_t sum = 0;
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (object_of(slot->value) == object && slot->kind == SLOT_SCALAR &&
            is_plain_variable(slot->base) && slot->base->variable->info.storage != ASTL_PARAMETER)
            sum += hash_pair(slot->base->id, 0);
    }
    return sum;
}

/* Of what `are_alike` compares, and where the instances are held. States that differ in it cannot
   be joined, and to find that out by trying takes long. */
static uint64_t digest_of(const State *state) {
    uint64_t sum = 0;
    for (size_t i = 0; i < state->tracked.count; i++) {
        const Tracked *tracked = &state->tracked.items[i];
        uint64_t marks = (uint64_t)tracked->input << 40 | (uint64_t)tracked->state << 8 |
                         (unsigned)tracked->signs << 2 | (unsigned)tracked->is_forgotten << 1 |
                         tracked->has_escaped;
        sum += hash_pair(
            hash_pair(tracked->value->is_from_entry ? KEY(tracked->value) : KEY(tracked->origin),
                      marks),
            variables_digest(tracked->variables) ^
                holders_digest(state, object_of(tracked->value)));
    }
    return sum | 1;
}

static bool has_like(const State *list, const Tracked *tracked) {
    for (const State *state = list; state; state = state->next)
        for (size_t i = 0; i < state->tracked.count; i++)
            if (state->tracked.items[i].origin == tracked->origin &&
                state->tracked.items[i].state == tracked->state &&
                state->tracked.items[i].input == tracked->input)
                return true;
    return false;
}

static unsigned result_signs(const State *state) {
    const Term *result = result_of(state);
    return result ? range_signs(range_of(state, result)) : 0;
}

static bool has_like_end(const State *list, const State *state) {
    while (list &&
           (list->returned_at != state->returned_at || result_signs(list) != result_signs(state)))
        list = list->next;
    return list != NULL;
}

/* Past the limit, a path stays only if it is the first to show some instance in its state, or
   some way to end. That keeps the cost polynomial. */
static bool has_room_for(const State *list, size_t count, const State *state) {
    if (count < state->explorer->most_paths || !has_like_end(list, state))
        return true;
    const Tracker *tracker = state->explorer->tracker;
    /* Else each lock that a branch takes and releases would add a path for good. */
    bool is_short_of_room =
        state->explorer->most_rare_paths != SIZE_MAX || count >= MOST_PATHS_FOR_IDLE;
    for (size_t i = 0; count < state->explorer->most_rare_paths && i < state->tracked.count; i++)
        if (!(is_short_of_room && is_idle(tracker, &state->tracked.items[i])) &&
            !has_like(list, &state->tracked.items[i]))
            return true;
    return false;
}

typedef struct Closest {
    State **place;
    State *joined;
    unsigned differences, alike;
} Closest;

static State *replace(Closest closest, State *added) {
    closest.joined->next = (*closest.place)->next;
    state_free(*closest.place);
    state_free(added);
    return *closest.place = closest.joined;
}

State *merge(State **list, State *state, bool closes_loop) {
    Explorer *explorer = state->explorer;
    Closest closest = {0};
    size_t count = 0;
    state->digest = *list ? digest_of(state) : 0;
    State **place = list;
    for (; *place; place = &(*place)->next, count++) {
        if (!(*place)->digest)
            (*place)->digest = digest_of(*place);
        if ((*place)->digest != state->digest)
            continue;
        State *joined = NULL;
        unsigned differences;
        Likeness likeness = join_states(*place, state, closes_loop || (*place)->widenings > 0,
                                        &joined, &differences);
        explorer->steps += likeness != UNLIKE;
        if (likeness == COVERED) {
            state_free(closest.joined);
            state_free(state);
            return NULL;
        }
        if (joined && (!closest.joined || differences < closest.differences)) {
            state_free(closest.joined);
            closest = (Closest){place, joined, differences, closest.alike};
        } else {
            state_free(joined);
        }
        closest.alike += likeness == JOINED;
    }
    bool has_room = has_room_for(*list, count, state);
    bool merges = closest.joined && (closes_loop || !has_room || closest.differences <= 1 ||
                                     closest.alike >= explorer->most_alike);
    /* The careful pass has no later one to sort out the paths that this merge invents. */
    for (size_t i = 0; merges && explorer->is_careful && !closes_loop && closest.differences > 1 &&
                       i < closest.joined->tracked.count;
         i++)
        closest.joined->tracked.items[i].is_guess = true;
    if (merges && (!closes_loop || ++closest.joined->widenings <= MOST_WIDENINGS))
        return replace(closest, state);
    state_free(closest.joined);
    if (merges || !has_room) {
        state_free(state);
        return NULL;
    }
    state->next = NULL;
    state->widenings = 0;
    return *place = state;
}
