#include "track/explore/listeners.h"

#include "track/explore/events.h"

static void find_states(Listeners *listeners) {
    listeners->states = 0;
    for (size_t i = 0; i < listeners->rules->count; i++)
        if (i >= MOST_LISTED_RULES || !(listeners->silent >> i & 1))
            listeners->states |= listeners->rules->items[i]->states;
}

Listeners *listeners_at(Tracker *tracker, const FlowNode *node) {
    AstlVm *vm = tracker->vm;
    Listeners *listeners = map_get(&tracker->listeners, KEY(node), 0);
    if (listeners)
        return listeners;
    listeners = ARENA_NEW(vm, &tracker->run->arena, Listeners);
    listeners->rules = rules_for(&tracker->machine->rules, flow_tree(vm, node));
    for (size_t i = 0; i < listeners->rules->count && i < MOST_LISTED_RULES; i++)
        listeners->silent |= (uint64_t)!applies_at(listeners->rules->items[i], node) << i;
    find_states(listeners);
    map_put(vm, &tracker->listeners, KEY(node), 0, listeners);
    return listeners;
}

/* Returns whether the rule will fail here for every instance. */
static bool misses_for_good(Activation *activation, const Rule *rule) {
    AstlVm *vm = activation->run->vm;
    Tracking *tracking = activation->tracking;
    activation->has_missed = tracking->needs_path = vm->has_read_instance = false;
    run_rule(activation, rule);
    return activation->has_missed && !tracking->needs_path && !vm->has_read_instance &&
           tracking->tracker->domain.traits.has_steady_conditions;
}

void run_listeners(Activation *activation, Listeners *listeners) {
    uint64_t state = state_bit(activation->state), silent = listeners->silent;
    for (size_t i = 0; i < listeners->rules->count && !activation->stop; i++) {
        const Rule *rule = listeners->rules->items[i];
        if (!(rule->states & state))
            continue;
        if (i < MOST_LISTED_RULES && !(silent >> i & 1))
            listeners->silent |= (uint64_t)misses_for_good(activation, rule) << i;
        else if (i >= MOST_LISTED_RULES && applies_at(rule, activation->node))
            run_rule(activation, rule);
    }
    if (listeners->silent != silent)
        find_states(listeners);
}
