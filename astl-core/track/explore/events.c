#include "track/explore/events.h"

#include "c/spelling.h"
#include "track/domain/facts.h"
#include "track/explore/latent.h"
#include "track/explore/listeners.h"
#include "track/explore/names.h"

/* The node that rules see for an event. It points at `tree`, or else where `at` does. */
static FlowNode *event_node(Tracker *tracker, Event event, Tree *tree, const FlowNode *at) {
    AstlVm *vm = tracker->vm;
    Place place = tree ? (Place){tree, false} : place_of_node(vm, at);
    if (!place.tree && at && at->function)
        place.tree = at->function->definition;
    uint64_t key = (uint64_t)event * 2 + place.at_end;
    FlowNode *node = map_get(&tracker->event_nodes, KEY(place.tree), key);
    if (!node) {
        node = pin(vm, flow_node_new(vm, tracker->event_types[event], place.tree));
        node->is_at_end = place.at_end;
        map_put(vm, &tracker->event_nodes, KEY(place.tree), key, node);
    }
    return node;
}

/* What is lost on the way out is lost at the return, or the throw, that took that way. */
static FlowNode *node_for(const State *state, Event event, Tree *tree) {
    const Explorer *explorer = state->explorer;
    const FlowNode *at = explorer->node ? explorer->node : explorer->function->exit;
    if ((event == EVENT_LOST || event == EVENT_EXIT) && state->returned_at)
        at = state->returned_at;
    if (state->is_unwinding && state->thrown_at)
        at = state->thrown_at;
    return event_node(explorer->tracker, event, tree, at);
}

static Activation activate(Tracking *tracking, Instance *variables, FlowNode *node) {
    const Tracker *tracker = tracking->tracker;
    uint32_t state = tracking->tracked.state;
    return (Activation){.run = tracker->run,
                        .instance = hold(variables),
                        .node = node,
                        .label = tracker->vm->names.empty,
                        .state = state,
                        .next_state = state,
                        .trail = tracking->state ? tracking->state->trail : NULL,
                        .subject = tracking->tracked.id,
                        .tracking = tracking};
}

/* A loop that takes lock after lock never loses one, since their addresses can be worked out
   again. So a machine may have a surplus instance count as lost. */
static void limit_instances(State *state, const FlowNode *origin) {
    size_t count = 0;
    for (size_t i = state->tracked.count; i-- > 0;) {
        Tracked *tracked = &state->tracked.items[i];
        bool is_surplus = tracked->input == NO_INPUT && tracked->origin == origin &&
                          ++count >= MOST_FROM_ONE_NODE;
        if (is_surplus && state->domain->traits.loses_surplus_instances) {
            give_up_on(state, tracked, count_bound(state->domain->vm, WHY(MOST_FROM_ONE_NODE)));
            raise_lost(state, tracked->id);
        } else if (is_surplus) {
            drop_at_bound(state, tracked, WHY(MOST_FROM_ONE_NODE));
        } else if (tracked->input == NO_INPUT && state->tracked.count >= MOST_INSTANCES) {
            drop_at_bound(state, tracked, WHY(MOST_INSTANCES));
        }
    }
}

static void limit_idle_instances(State *state) {
    size_t count = 0;
    for (size_t i = state->explorer->tracker->idle_states ? state->tracked.count : 0; i-- > 0;)
        if (is_idle(state->explorer->tracker, &state->tracked.items[i]) && ++count > MOST_IDLE)
            drop_at_bound(state, &state->tracked.items[i], WHY(MOST_IDLE));
}

Tracked *add_tracked(State *state, Tracked tracked) {
    const Explorer *explorer = state->explorer;
    if (explorer->node && explorer->shape->nodes[explorer->node->number].loop)
        limit_instances(state, explorer->node);
    limit_idle_instances(state);

    tracked.origin = explorer->node;
    tracked.id = ++explorer->tracker->last_id;
    tracked.input = NO_INPUT;
    tracked.heard = 0;
    tracked.signs = (uint8_t)range_signs(range_of(state, tracked.value));
    hold(tracked.variables);
    vector_push(explorer->vm, &state->tracked, tracked);
    state->may_have_garbage = true;
    return &vector_last(&state->tracked);
}

static void start_wanted(Tracking *tracking, Instance *variables) {
    State *state = tracking->state;
    for (size_t i = 0; i < tracking->wanted.count; i++) {
        Tracked wanted = tracking->wanted.items[i];
        wanted.variables = variables;
        wanted.stays_in_function = tracking->tracked.stays_in_function;
        if (wanted.value->kind != TERM_CONSTANT && !find_tracked(state, wanted.value))
            add_tracked(state, wanted);
    }
    vector_free(tracking->tracker->vm, &tracking->wanted);
}

static void try_create_rule(Tracking tracking, const Rule *rule, FlowNode *node) {
    Tracker *tracker = tracking.tracker;
    const Term *subject =
        tracking.subject ? tracking.subject : named_value(tracker, tracker->vm->names.empty);
    Tree *name = tracking.name;
    tracking.tracked.id = tracker->last_id + 1;
    Activation activation = activate(&tracking, tracker->prototype, node);
    run_rule(&activation, rule);
    if (activation.is_created && tracking.wanted.count == 0)
        vector_push(tracker->vm, &tracking.wanted,
                    (Tracked){.value = subject, .name = name, .wants_name = !name});
    start_wanted(&tracking, activation.instance);
    if (tracker->last_id >= tracking.tracked.id)
        tracking.state->trail = activation.trail;
    drop(tracker->vm, activation.instance);
}

static void try_create_rules(Tracking tracking, FlowNode *node) {
    const Rules *rules = rules_for(&tracking.tracker->machine->creators, node->tree);
    for (size_t i = 0; i < rules->count && !tracking.state->is_impossible; i++)
        if (applies_at(rules->items[i], node))
            try_create_rule(tracking, rules->items[i], node);
}

void offer(State *state, Event event, const Term *subject, Tree *tree, Tree *name) {
    Tracker *tracker = state->explorer->tracker;
    if (tracker->creates_at[event] && !(subject && find_tracked(state, subject)))
        try_create_rules((Tracking){.tracker = tracker,
                                    .state = state,
                                    .subject = subject,
                                    .named = subject,
                                    .name = name},
                         node_for(state, event, tree));
}

bool may_create_at(Tracker *tracker, FlowNode *node) {
    const void *known = map_get(&tracker->creating_calls, KEY(node), 0);
    if (known)
        return known == node;
    if (!has_rules_at(tracker->vm, &tracker->machine->creators, node))
        return false;
    Tracking tracking = {.tracker = tracker};
    Activation activation = activate(&tracking, tracker->prototype, node);
    activation.is_probe = true;
    run_rules(&activation, &tracker->machine->creators);
    drop(tracker->vm, activation.instance);
    bool may_create = activation.is_created || tracking.needs_path;
    map_put(tracker->vm, &tracker->creating_calls, KEY(node), 0,
            may_create ? (void *)node : tracker);
    return may_create;
}

static void describe_change(Activation *activation, const Tracked *tracked) {
    AstlVm *vm = activation->run->vm;
    Buffer text = {0};
    if (tracked->name) {
        buffer_add_char(vm, &text, '\'');
        add_spelling(vm, &text, tracked->name);
        buffer_add_text(vm, &text, "' becomes ");
    }
    buffer_format(vm, &text, "%s'%s'", tracked->name ? "" : "the state becomes ",
                  activation->instance->machine->states[activation->next_state]->bytes);
    add_event(activation, text.items);
    vector_free(vm, &text);
}

/* The state changes only after the rules have run, so `split_path` can copy it as it was before. */
static void run_instance(State *state, uint32_t id, FlowNode *node, States *forks, bool is_last) {
    Tracker *tracker = state->explorer->tracker;
    Tracked *tracked = tracked_with_id(state, id);
    Tracking tracking = {.tracker = tracker,
                         .state = state,
                         .subject = forks ? NULL : tracked->value,
                         .tracked = *tracked,
                         .forks = forks};
    Activation activation = activate(&tracking, tracked->variables, node);
    if (forks)
        run_listeners(&activation, listeners_at(tracker, node));
    else
        run_rules(&activation, &tracker->machine->rules);
    if (!activation.stop && !activation.has_event && activation.next_state != activation.state &&
        node->type != tracker->event_types[EVENT_EXIT])
        describe_change(&activation, tracked_with_id(state, id));
    bool ends = activation.stop || is_last;
    if (activation.stop == ACTION_CLOSE || (is_last && !activation.stop)) {
        activation.state = activation.stop ? activation.state : activation.next_state;
        activation.stop = ACTION_NONE;
        run_rules(&activation, &tracker->machine->handlers);
    }
    state->trail = activation.trail;
    state->is_impossible |= activation.ends_path;
    tracked = tracked_with_id(state, id);
    if (!is_last && (ends || tracked->state != activation.next_state) &&
        node->type != tracker->event_types[EVENT_COMPARE])
        note_disposal(state, tracked);
    tracked->returns = tracked->state == activation.next_state ? tracked->returns : 0;
    tracked->state = activation.next_state;
    tracked->stays_in_function = tracking.tracked.stays_in_function;
    if (!have_equal_variables(tracked->variables, activation.instance)) {
        drop(tracker->vm, tracked->variables);
        tracked->variables = hold(activation.instance);
    }
    if (ends)
        remove_tracked(state, tracked);
    start_wanted(&tracking, tracker->prototype);
    drop(tracker->vm, activation.instance);
}

void notify(State *state, Event event, uint32_t id, Tree *tree) {
    const Tracked *tracked = tracked_with_id(state, id);
    if (tracked && !state->is_impossible && hears(state->explorer->tracker, event, tracked))
        run_instance(state, id, node_for(state, event, tree), NULL, false);
}

void raise_event(State *state, Event event, const Term *subject, Tree *tree) {
    offer(state, event, subject, tree,
          event == EVENT_DEREFERENCE && tree && tree->arity ? tree->children[0] : tree);
    const Tracked *tracked = find_tracked(state, subject);
    if (tracked)
        notify(state, event, tracked->id, tree);
}

void raise_escape(State *state, const Term *value) {
    const Tracked *tracked = find_tracked(state, value);
    if (hears(state->explorer->tracker, EVENT_LOST, tracked))
        give_up_on(state, tracked, "it escapes to where other code may keep it");
    note_disposal(state, tracked);
    raise_event(state, EVENT_ESCAPE, value, NULL);
}

void raise_lost(State *state, uint32_t id) {
    Tracked *tracked = tracked_with_id(state, id);
    const Explorer *explorer = state->explorer;
    bool program_ends = explorer->node && !explorer->shape->nodes[explorer->node->number].goes_on;
    if (!tracked->has_escaped && !state->is_impossible && !program_ends &&
        hears(state->explorer->tracker, EVENT_LOST, tracked))
        run_instance(state, id, node_for(state, EVENT_LOST, NULL), NULL, true);
    else
        remove_tracked(state, tracked);
}

void raise_comparisons(State *state, Tree *tree) {
    for (size_t i = state->tracked.count; i-- > 0 && !state->is_impossible;) {
        Tracked *tracked = &state->tracked.items[i];
        unsigned signs = range_signs(range_of(state, tracked->value));
        if (signs == tracked->signs)
            continue;
        tracked->signs = (uint8_t)signs;
        notify(state, EVENT_COMPARE, tracked->id, tree);
    }
}

/* A path that `split_path` has made goes through here again, for what has not yet run on it. */
static void run_call_rules(State *state, Event event, FlowNode *node, uint32_t number,
                           States *forks) {
    Tracker *tracker = state->explorer->tracker;
    if (state->offered != number && tracker->creates_at[event] && may_create_at(tracker, node))
        try_create_rules((Tracking){.tracker = tracker, .state = state, .forks = forks}, node);
    state->offered = number;
    const Listeners *listeners = state->tracked.count ? listeners_at(tracker, node) : NULL;
    for (size_t i = 0; listeners && i < state->tracked.count && !state->is_impossible;) {
        const Tracked *tracked = &state->tracked.items[i];
        uint32_t id = tracked->id;
        if (tracked->heard != number && hears(tracker, event, tracked) &&
            (listeners->states & state_bit(tracked->state)))
            run_instance(state, id, node, forks, false);
        if (i < state->tracked.count && state->tracked.items[i].id == id)
            state->tracked.items[i++].heard = number;
    }
}

void raise_call_event(State *state, Event event, States *states) {
    Tracker *tracker = state->explorer->tracker;
    const CallSite *site = state->explorer->site;
    FlowNode *node = event == EVENT_CALL ? site->call->call : site->call->rtn;
    if (site->tree != node->tree)
        node = event_node(tracker, event, site->tree, NULL);
    uint32_t number = ++tracker->last_event;
    vector_push(tracker->vm, states, state);
    for (size_t i = 0; i < states->count; i++)
        run_call_rules(states->items[i], event, node, number, states);
}

Value ask_machine(Tracker *tracker, const char *name, const Value *arguments, size_t count) {
    const Machine *machine = tracker->machine;
    const String *wanted = symbol(tracker->vm, name);
    for (size_t i = 0; i < machine->function_count; i++) {
        if (machine->function_names[i] != wanted)
            continue;
        Function *function = function_new(tracker->vm, machine->functions[i], tracker->prototype);
        Value answer = call_function(tracker->vm, function, arguments, count);
        drop(tracker->vm, function);
        return answer;
    }
    return NULL_VALUE;
}
