#include "track/explore/merge.h"

#include "track/domain/facts.h"
#include "track/domain/join.h"
#include "track/explore/events.h"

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
    uint64_t sum = state->domain->is_summarising ? effects_digest(state) : 0;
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
    bool minds_place = !state->domain->is_summarising;
    while (list && (list->is_unwinding != (minds_place ? list : state)->is_unwinding ||
                    (minds_place ? list->returned_at != state->returned_at
                                 : !list->returned_at != !state->returned_at) ||
                    result_signs(list) != result_signs(state)))
        list = list->next;
    return list != NULL;
}

/* Past the limit, a path stays only if it is the first to show some instance in its state, or
   some way to end. That keeps the cost polynomial. */
static bool has_room_for(const State *list, size_t count, const State *state) {
    if (count < state->explorer->most_paths || !has_like_end(list, state))
        return true;
    const Tracker *tracker = state->explorer->tracker;
    bool is_short_of_room =
        state->explorer->most_rare_paths != SIZE_MAX || count >= MOST_PATHS_FOR_IDLE;
    for (size_t i = 0; count < state->explorer->most_rare_paths && i < state->tracked.count; i++)
        if (!(is_short_of_room && is_idle(tracker, &state->tracked.items[i])) &&
            !has_like(list, &state->tracked.items[i]))
            return true;
    return false;
}

static const char *why_no_room(const Explorer *explorer, size_t count) {
    if (explorer->most_paths == FEWEST_PATHS)
        return WHY(FEWEST_PATHS);
    return count >= MOST_PATHS_FOR_IDLE ? WHY(MOST_PATHS_FOR_IDLE) : WHY(MOST_PATHS);
}

static const char *why_merged(const Explorer *explorer) {
    if (explorer->most_alike == CAREFUL_ALIKE)
        return WHY(CAREFUL_ALIKE);
    return explorer->most_alike == TINY_ALIKE ? WHY(TINY_ALIKE) : WHY(QUICK_ALIKE);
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

typedef Likeness Joiner(const State *kept, const State *added, bool widens, State **joined,
                        unsigned *differences);

/* Returns false if some path in the list covers the state. */
static bool find_closest(State **list, const State *state, bool closes_loop, Joiner *join,
                         Closest *closest) {
    for (State **place = list; *place; place = &(*place)->next) {
        if (!(*place)->digest)
            (*place)->digest = digest_of(*place);
        if (join == join_states && (*place)->digest != state->digest)
            continue;
        State *joined = NULL;
        unsigned differences;
        Likeness likeness =
            join(*place, state, closes_loop || (*place)->widenings > 0, &joined, &differences);
        state->explorer->steps += likeness != UNLIKE;
        if (likeness == COVERED) {
            state_free(closest->joined);
            return false;
        }
        if (joined && (!closest->joined || differences < closest->differences)) {
            state_free(closest->joined);
            *closest = (Closest){place, joined, differences, closest->alike};
        } else {
            state_free(joined);
        }
        closest->alike += likeness == JOINED;
    }
    return true;
}

State *merge(State **list, State *state, bool closes_loop) {
    Explorer *explorer = state->explorer;
    Closest closest = {0};
    size_t count = 0;
    State **place = list;
    for (; *place; place = &(*place)->next)
        count++;
    state->digest = *list ? digest_of(state) : 0;
    bool is_new = find_closest(list, state, closes_loop, join_states, &closest);
    /* A summary that lacked a path would tell callers that it cannot happen. */
    if (is_new && state->domain->is_summarising && !closest.joined &&
        (closes_loop || !has_room_for(*list, count, state)))
        is_new = find_closest(list, state, closes_loop, force_join, &closest);
    if (!is_new) {
        state_free(state);
        return NULL;
    }
    bool has_room = has_room_for(*list, count, state);
    bool merges = closest.joined && (closes_loop || !has_room || closest.differences <= 1 ||
                                     closest.alike >= explorer->most_alike);
    bool invents_paths = merges && !closes_loop && closest.differences > 1;
    if (invents_paths)
        count_bound(explorer->vm, has_room ? why_merged(explorer) : why_no_room(explorer, count));
    /* The careful pass has no later one to sort them out. */
    for (size_t i = 0; invents_paths && explorer->is_careful && i < closest.joined->tracked.count;
         i++)
        closest.joined->tracked.items[i].is_guess = true;
    if (merges && (!closes_loop || ++closest.joined->widenings <= MOST_WIDENINGS))
        return replace(closest, state);
    state_free(closest.joined);
    if (merges || !has_room) {
        const char *why =
            count_bound(explorer->vm, merges ? WHY(MOST_WIDENINGS) : why_no_room(explorer, count));
        for (size_t i = 0; i < state->tracked.count; i++)
            give_up_on(state, &state->tracked.items[i], why);
        state_free(state);
        return NULL;
    }
    state->next = NULL;
    state->widenings = 0;
    return *place = state;
}
