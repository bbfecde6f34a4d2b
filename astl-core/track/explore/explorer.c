/* Explores one function: takes its nodes in order, and merges the paths that meet.
 *
 * The first pass merges all paths whose instances agree, which is quick but may invent a path.
 * So a function with a finding is explored again, keeping apart what differs in more than one
 * value, and only that pass counts. */
#include "track/explore/explorer.h"

#include "findings/finding.h"
#include "track/domain/evict.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/branch.h"
#include "track/explore/call.h"
#include "track/explore/collect.h"
#include "track/explore/events.h"
#include "track/explore/findings.h"
#include "track/explore/latent.h"
#include "track/explore/merge.h"
#include "track/explore/steps.h"

static void enqueue(State *state, const FlowNode *node) {
    Explorer *explorer = state->explorer;
    const NodeShape *shape = &explorer->shape->nodes[node->number];
    NodeQueue *queue = &explorer->queues[shape->rank];
    bool is_meeting = shape->predecessor_count > 1 || shape->is_loop_head ||
                      (node->call && node == node->call->rtn && queue->waiting);
    if (is_meeting) {
        drop_unneeded(state, node, false);
        collect_garbage(state);
        evict_slots(state, MOST_STORES, WHY(MOST_STORES));
    }
    if (shape->is_loop_head) {
        bool closes_loop = shape->rank <= explorer->shape->nodes[explorer->node->number].rank;
        mark_guesses(state, closes_loop ? shape->loop : NULL);
        /* A store that was forgotten may have been the one that moved a list on. */
        if (closes_loop && state->has_lost_stores && state->tracked.count)
            forget_aliases(state, NULL);
        state = merge(&queue->seen, state, closes_loop);
        state = state ? state_copy(state) : NULL;
        if (state)
            state->widenings = 0;
    }
    if (state && is_meeting) {
        share_assumptions(queue->waiting, state);
        merge(&queue->waiting, state, false);
    } else if (state) {
        state->digest = 0;
        state->next = queue->waiting;
        queue->waiting = state;
    }
    if (shape->rank < explorer->rank && explorer->first_behind > shape->rank)
        explorer->first_behind = shape->rank;
}

void send(State *state, FlowNode *node) {
    const Explorer *explorer = state->explorer;
    if (!state->is_impossible) {
        drop_unneeded(state, explorer->node, true);
        if (state->may_have_garbage && (state->tracked.count || state->effects.acts.count))
            collect_garbage(state);
    }
    if (state->is_impossible || explorer->shape->nodes[node->number].rank == NO_RANK)
        state_free(state);
    else
        enqueue(state, node);
}

static void execute_node(State *state, FlowNode *node) {
    Explorer *explorer = state->explorer;
    const Term *tested = execute_steps(state, node);
    if (state->is_impossible) {
        state_free(state);
    } else if (node == explorer->function->exit || node == explorer->function->unwind) {
        state->is_unwinding = node != explorer->function->exit;
        state->thrown_at = state->is_unwinding ? state->thrown_at : NULL;
        merge(&explorer->exits, state, false);
    } else if (node->call && node == node->call->call) {
        execute_call(state, node);
    } else {
        leave_node(state, node, tested);
    }
}

static State *first_state(Explorer *explorer) {
    const State *entry = explorer->context->entry;
    State *state = entry ? state_copy(entry) : state_new(&explorer->tracker->domain, explorer);
    state->explorer = explorer;
    state->is_impossible = false;
    for (size_t i = 0; i < explorer->function->parameters.count; i++) {
        const AstlVariable *parameter = explorer->function->parameters.items[i];
        const Term *address = address_term(explorer->terms, parameter);
        uint32_t size = parameter->info.size;
        if (!parameter->info.is_aggregate && size)
            store(state, address,
                  (Slot){.size = size,
                         .value = load(state, address, size),
                         .is_pointer = may_hold_pointer(state, size, parameter->info.is_number)});
    }
    explorer->node = explorer->function->entry;
    /* Those that a goto can reach without passing their declaration. */
    for (size_t i = 0; i < explorer->function->variables.count; i++) {
        const AstlVariable *variable = explorer->function->variables.items[i];
        if (variable->info.storage == ASTL_LOCAL && !explorer->shape->variables[i].is_addressed)
            begin_variable(state, explorer->node, variable);
    }
    offer(state, EVENT_ENTRY, NULL, explorer->function->definition, NULL);
    for (size_t i = state->tracked.count; i-- > 0;)
        if (state->tracked.items[i].input == NO_INPUT)
            notify(state, EVENT_ENTRY, state->tracked.items[i].id, explorer->function->definition);
    return state;
}

static void free_list(State *list) {
    for (State *next; list; list = next) {
        next = list->next;
        state_free(list);
    }
}

/* A loop starts its next round only when all its paths have finished this one. */
static size_t next_rank(Explorer *explorer) {
    const Shape *shape = explorer->shape;
    const Loop *loop = shape->nodes[shape->ranked[explorer->rank]->number].loop;
    for (; loop && loop->last_rank == explorer->rank; loop = loop->outer)
        if (explorer->queues[loop->first_rank].waiting)
            return loop->first_rank;
    if (explorer->rank + 1 < shape->rank_count)
        return explorer->rank + 1;
    /* Only a loop with a goto into it leaves paths behind. */
    size_t rank = explorer->first_behind;
    while (rank < shape->rank_count && !explorer->queues[rank].waiting)
        rank++;
    explorer->first_behind = shape->rank_count;
    return rank;
}

static size_t steps_for(const State *state) {
    size_t size = state->slots.count / SLOTS_PER_STEP;
    return 1 + 4 * size * size;
}

static void spare_list(const State *list) {
    for (; list; list = list->next)
        visit_terms(list, spare_term);
}

/* Between two nodes, every path is in some list. */
static void sweep_between_nodes(Explorer *explorer) {
    Terms *terms = explorer->terms;
    for (size_t rank = 0; rank < explorer->shape->rank_count; rank++) {
        spare_list(explorer->queues[rank].waiting);
        spare_list(explorer->queues[rank].seen);
    }
    spare_list(explorer->exits);
    for (size_t i = 0; i < explorer->function->variables.count; i++)
        spare_term(explorer->addresses[i]);
    sweep_terms(terms, explorer->older_terms);
    stop_sparing(terms);
    explorer->next_sweep =
        3 * terms->recent.count + explorer->shape->rank_count + TERMS_BETWEEN_SWEEPS;
}

static void drop_instances_of_loops(State *state) {
    const Shape *shape = state->explorer->shape;
    for (size_t i = state->tracked.count; i-- > 0;) {
        Tracked tracked = state->tracked.items[i];
        if (tracked.input == NO_INPUT && tracked.origin &&
            shape->nodes[tracked.origin->number].loop)
            drop_at_bound(state, &state->tracked.items[i], WHY(LOOP_INSTANCE_STEPS));
    }
}

static size_t most_paths(const Explorer *explorer, size_t alike) {
    return explorer->tracker->domain.is_summarising ? MOST_SUMMARY_PATHS : MOST_PATHS + alike;
}

/* Returns false if the budget ran out. */
static bool walk_nodes(Explorer *explorer) {
    size_t count = explorer->shape->rank_count, budget = explorer->vm->tracker_settings->budget;
    if (explorer->tracker->domain.is_summarising)
        budget = SUMMARY_BUDGET;
    size_t patience =
        (count + SMALL_FUNCTION) * (explorer->is_careful ? CAREFUL_VISITS : QUICK_VISITS);
    explorer->most_paths = most_paths(explorer, explorer->most_alike);
    explorer->queues = mem_zeroed(explorer->vm, count * sizeof(NodeQueue));
    size_t address_bytes = explorer->function->variables.count * sizeof(Term *);
    explorer->addresses = mem_zeroed(explorer->vm, address_bytes);
    explorer->queues[0].waiting = first_state(explorer);
    while (explorer->rank < count && explorer->steps <= budget) {
        NodeQueue *queue = &explorer->queues[explorer->rank];
        State *state = queue->waiting;
        if (!state) {
            explorer->rank = next_rank(explorer);
            continue;
        }
        if (explorer->terms->recent.count > explorer->next_sweep)
            sweep_between_nodes(explorer);
        queue->waiting = state->next;
        explorer->node = explorer->shape->ranked[explorer->rank];
        explorer->steps += steps_for(state);
        if (explorer->steps > patience) {
            explorer->most_alike = QUICK_ALIKE;
            explorer->most_paths = FEWEST_PATHS;
            explorer->most_rare_paths =
                explorer->steps > 2 * patience && !state->domain->traits.keeps_rare_paths
                    ? FEWEST_PATHS
                    : MOST_PATHS;
        }
        if (explorer->steps > LOOP_INSTANCE_STEPS)
            drop_instances_of_loops(state);
        execute_node(state, explorer->node);
    }
    for (size_t rank = 0; rank < count; rank++) {
        free_list(explorer->queues[rank].waiting);
        free_list(explorer->queues[rank].seen);
    }
    mem_free(explorer->vm, explorer->queues, count * sizeof(NodeQueue));
    mem_free(explorer->vm, explorer->addresses, address_bytes);
    explorer->node = NULL;
    return explorer->steps <= budget;
}

static unsigned most_alike(const AstlFunction *function, bool is_careful) {
    if (is_careful)
        return CAREFUL_ALIKE;
    return function->nodes.count <= TINY_FUNCTION ? TINY_ALIKE : QUICK_ALIKE;
}

static void drop_unreturned_instances(State *state) {
    for (size_t i = state->tracked.count; i-- > 0;) {
        Tracked *tracked = &state->tracked.items[i];
        if (tracked->input == NO_INPUT && tracked->stays_in_function)
            remove_tracked(state, tracked);
        else if (tracked->input == NO_INPUT && tracked->value->is_from_entry &&
                 tracked->returns >= MOST_RETURNS)
            drop_at_bound(state, tracked, WHY(MOST_RETURNS));
    }
}

static bool has_instances(const State *list) {
    while (list && !list->tracked.count)
        list = list->next;
    return list != NULL;
}

/* The exits stay as they are while rules run, since those may compare them. */
static State *leave_function(Explorer *explorer) {
    State *outcomes = NULL;
    explorer->most_alike = most_alike(explorer->function, false);
    /* Outcomes that mean nothing to this machine are not worth a path each. */
    if (explorer->function->summary)
        explorer->most_alike = has_instances(explorer->exits) ? CAREFUL_ALIKE : QUICK_ALIKE;
    explorer->most_paths = most_paths(explorer, 0);
    explorer->most_rare_paths = SIZE_MAX;
    explorer->is_careful = false;
    for (const State *exit = explorer->exits; exit; exit = exit->next) {
        State *state = state_copy(exit);
        explorer->leaving = exit;
        for (size_t i = 0; i < exit->tracked.count; i++)
            if (exit->tracked.items[i].input == NO_INPUT)
                notify(state, EVENT_EXIT, exit->tracked.items[i].id, NULL);
        drop_unreturned_instances(state);
        collect_garbage(state);
        /* A caller that must treat the call as an unknown one has no use for the rest. */
        bool needs_stores = !state->has_lost_stores || state->domain->is_summarising;
        if (!explorer->function->summary)
            evict_slots(state, needs_stores ? MOST_OUTCOME_STORES : 0, WHY(MOST_OUTCOME_STORES));
        state->returned_at = state->thrown_at = NULL;
        if (state->is_impossible)
            state_free(state);
        else
            merge(&outcomes, state, false);
    }
    return outcomes;
}

static void note_budget(Tracker *tracker, const AstlFunction *function) {
    AstlVm *vm = tracker->vm;
    Buffer text = {0};
    count_bound(vm, WHY(BUDGET));
    buffer_format(vm, &text, "%s skipped '%s', which takes more than the budget of %zu steps",
                  tracker->machine->title, function->symbol->info.name,
                  vm->tracker_settings->budget);
    if (!tracker->functions[function->number].is_noted)
        report_unchecked(vm, (Place){function->definition, false}, text.items);
    tracker->functions[function->number].is_noted = true;
    vector_free(vm, &text);
}

/* Leaves those that stand whatever path leads to them. Returns whether that is all of them. */
static bool drop_doubtful(Pendings *findings) {
    size_t count = findings->count;
    findings->count = 0;
    for (size_t i = 0; i < count; i++)
        if (findings->items[i].is_inexcusable)
            findings->items[findings->count++] = findings->items[i];
    return findings->count == count;
}

/* Returns false if the pass must be repeated more carefully, starting with `findings`. */
static bool explore_once(Tracker *tracker, Context *context, bool is_careful, Pendings *findings) {
    AstlVm *vm = tracker->vm;
    Explorer explorer = {.tracker = tracker,
                         .vm = vm,
                         .terms = &tracker->domain.terms,
                         .context = context,
                         .function = context->function,
                         .shape = shape_of(vm, &tracker->run->shapes, context->function),
                         .findings = *findings,
                         .older_terms = tracker->domain.terms.recent.count,
                         .next_sweep = tracker->domain.terms.recent.count + TERMS_BETWEEN_SWEEPS,
                         .is_careful = is_careful,
                         .most_rare_paths = SIZE_MAX,
                         .most_alike = most_alike(context->function, is_careful)};
    if (tracker->domain.is_summarising && explorer.most_alike < SUMMARY_ALIKE)
        explorer.most_alike = SUMMARY_ALIKE;
    CostSpan span = vm->stats ? begin_cost(vm, COST_OF_FUNCTION) : (CostSpan){0};
    bool is_within_budget = walk_nodes(&explorer);
    tracker->run->steps += explorer.steps;
    if (vm->stats)
        end_cost(vm, COST_OF_FUNCTION, span,
                 (Account){context->function, context->function->symbol->info.name,
                           context->function->definition},
                 explorer.steps);
    tracker->functions[context->function->number].special_steps +=
        context->entry ? explorer.steps : 0;
    State *outcomes = is_within_budget ? leave_function(&explorer) : NULL;
    bool counts = !is_within_budget || is_careful || drop_doubtful(&explorer.findings);
    if (!is_within_budget && !tracker->domain.is_summarising)
        note_budget(tracker, context->function);
    if (is_within_budget && counts)
        settle_findings(&explorer);
    context->is_complete = is_within_budget && counts;
    for (; context->is_complete && outcomes; outcomes = outcomes->next) {
        outcomes->explorer = NULL;
        visit_terms(outcomes, keep_term);
        vector_push(vm, &context->outcomes, outcomes);
    }
    free_list(outcomes);
    free_list(explorer.exits);
    map_free(vm, &explorer.disposals);
    sweep_terms(&tracker->domain.terms, explorer.older_terms);
    *findings = explorer.findings;
    return counts;
}

void explore(Tracker *tracker, Context *context) {
    Pendings findings = {0};
    AstlTarget callers_target = tracker->domain.target;
    tracker->domain.target = context->function->source->target;
    /* A summary has no loops and few paths, so one careful pass costs no more. */
    if (!explore_once(tracker, context, context->function->summary, &findings))
        explore_once(tracker, context, true, &findings);
    tracker->domain.target = callers_target;
    vector_free(tracker->vm, &findings);
}
