#include "track/explore/findings.h"

#include "c/spelling.h"
#include "findings/finding.h"
#include "language/runtime/source_text.h"
#include "language/tree/trace.h"
#include "track/explore/events.h"

static bool are_same(const Pending *left, const Pending *right) {
    if (left->node != right->node || left->blamed_call != right->blamed_call ||
        left->input != right->input || left->origin != right->origin)
        return false;
    return left->closure && right->closure
               ? left->closure->code == right->closure->code &&
                     have_equal_variables(left->closure->instance, right->closure->instance)
               : left->id == right->id;
}

/* A caller often knows that its callee will not take some branch: that a count is not 0, or that
   a reference is not the last. The further down the branch, the likelier that is. */
static bool may_blame_caller(const State *state, const Pending *pending) {
    if (pending->is_inexcusable)
        return true;
    if (pending->blamed_call && (pending->is_conditional || state->has_chosen))
        return false;
    return state->domain->traits.trusts_input_tests || !state->has_chosen_by_input;
}

/* A special context's other findings are those that the function has for any caller. */
static void keep_pending(const State *state, Pending pending) {
    Explorer *explorer = state->explorer;
    if (explorer->context->entry &&
        (pending.input == NO_INPUT || !may_blame_caller(state, &pending)))
        return;
    pending.is_conditional = state->has_chosen;
    for (size_t i = 0; i < explorer->findings.count; i++)
        if (are_same(&explorer->findings.items[i], &pending))
            return;
    vector_push(explorer->vm, &explorer->findings, pending);
}

void add_pending(const Activation *activation, Pending pending) {
    const Tracking *tracking = activation->tracking;
    pending.trail = activation->trail;
    pending.subject = activation->subject;
    pending.node = activation->node;
    pending.origin = tracking->tracked.origin;
    pending.input = tracking->tracked.value ? tracking->tracked.input : NO_INPUT;
    pending.is_inexcusable = tracking->tracker->blaming_states & state_bit(activation->state);
    if (!tracking->state->is_impossible)
        keep_pending(tracking->state, pending);
}

const Trail *splice_trail(State *state, const Trail *callee, uint32_t subject, uint32_t id,
                          bool has_returned) {
    const Explorer *explorer = state->explorer;
    Arena *arena = &explorer->tracker->run->arena;
    const Trail *steps[MOST_SPLICED], *trail = state->trail;
    size_t count = select_steps(callee, subject, !has_returned, steps, MOST_SPLICED);
    if (count == MOST_SPLICED)
        count_bound(explorer->vm, WHY(MOST_SPLICED));
    if (count == 0 && has_returned)
        return trail;
    trail = trail_add(explorer->vm, arena, (Trail){trail, TRAIL_CALL, 0, explorer->node, NULL});
    while (count > 0) {
        Trail step = *steps[--count];
        trail = trail_add(explorer->vm, arena, (Trail){trail, step.kind, id, step.node, step.text});
    }
    return has_returned ? trail_add(explorer->vm, arena,
                                    (Trail){trail, TRAIL_RETURN, 0, explorer->node, NULL})
                        : trail;
}

void blame_caller(State *state, const Context *context, const Ids *inputs) {
    for (size_t i = 0; i < context->findings.count; i++) {
        Pending pending = context->findings.items[i];
        const Tracked *tracked = tracked_with_id(state, inputs->items[pending.input]);
        if (!tracked)
            continue;
        pending.trail = splice_trail(state, pending.trail, pending.subject, tracked->id, false);
        pending.subject = tracked->id;
        pending.input = tracked->input;
        pending.origin = tracked->origin;
        pending.blamed_call = state->explorer->node;
        keep_pending(state, pending);
    }
}

/* `subject` is an id, or a text. */
static bool is_first_on_line(Tracker *tracker, Place place, const String *subject, bool records) {
    AstlSiteInfo site = site_of(tracker->vm, place.tree);
    if (!site.file)
        return true;
    uint64_t key = hash_pair(KEY(subject), (uint64_t)(place.at_end ? site.last : site.caret).line);
    uint64_t file = KEY(symbol(tracker->vm, site.file));
    return records ? map_add(tracker->vm, &tracker->reported, file, key)
                   : !map_get(&tracker->reported, file, key);
}

/* A line gets one finding of each id, and a note for each other value that it concerns. What a
   callee does wrong whoever calls it is its own fault alone. */
static void report(Tracker *tracker, const Pending *pending) {
    AstlVm *vm = tracker->vm;
    if (!pending->id) {
        report_finding(vm, ASTL_NOTE, NULL, pending->place, pending->text, NULL);
        return;
    }
    Place place = pending->blamed_call ? place_of_node(vm, pending->blamed_call) : pending->place;
    vm->findings->drops_notes = true;
    if (pending->blamed_call && !is_first_on_line(tracker, pending->place, pending->id, false))
        return;
    bool has_new_text = is_first_on_line(tracker, place, symbol(vm, pending->text), true);
    bool is_first = is_first_on_line(tracker, place, pending->id, true);
    if (!is_first && !has_new_text)
        return;
    Events events = {.end = pending->place, .is_further = !is_first};
    trail_events(vm, pending->trail, pending->subject, &events);
    report_finding(vm, pending->severity, pending->id, place, pending->text, &events);
    vector_free(vm, &events.steps);
}

void raise_tracked_finding(const Activation *activation, AstlSeverity severity, String *id,
                           Place place, const char *text) {
    const Tracking *tracking = activation->tracking;
    AstlVm *vm = activation->run->vm;
    Pending pending = tracking->postponed ? *tracking->postponed : (Pending){0};
    pending.severity = severity;
    pending.id = id;
    pending.place = (Place){place.tree ? pin(vm, hold(place.tree)) : NULL, place.at_end};
    pending.text = arena_text(vm, &activation->run->arena, text);
    if (tracking->postponed)
        report(tracking->tracker, &pending);
    else if (tracking->state)
        add_pending(activation, pending);
}

void settle_findings(Explorer *explorer) {
    for (size_t i = 0; i < explorer->findings.count; i++) {
        Pending pending = explorer->findings.items[i];
        vector_push(explorer->vm,
                    explorer->context->entry ? &explorer->context->findings
                                             : &explorer->tracker->postponed,
                    pending);
    }
}

void run_postponed(Tracker *tracker) {
    AstlVm *vm = tracker->vm;
    for (size_t i = 0; i < tracker->postponed.count; i++) {
        const Pending *pending = &tracker->postponed.items[i];
        if (!pending->closure) {
            report(tracker, pending);
            continue;
        }
        Tracking tracking = {.tracker = tracker, .postponed = pending};
        Activation activation = {.run = tracker->run,
                                 .instance = tracker->prototype,
                                 .node = pending->node,
                                 .label = vm->names.empty,
                                 .tracking = &tracking};
        Activation *outer = vm->activation;
        vm->activation = &activation;
        release(vm, call_function(vm, pending->closure, NULL, 0));
        vm->activation = outer;
    }
}

void trace_giving_up(const State *state, const Tracked *tracked, const char *why) {
    const Explorer *explorer = state->explorer;
    AstlVm *vm = explorer->vm;
    if (!holds_traced_line(vm, explorer->function->definition))
        return;
    const FlowNode *at = explorer->node ? explorer->node : state->returned_at;
    Place place = place_of_node(vm, at ? at : explorer->function->exit);
    Buffer text = {0};
    add_location(vm, &text, place.tree ? place.tree : explorer->function->definition, place.at_end);
    buffer_format(vm, &text, ": trace: '%s' gave up on %s", explorer->tracker->machine->name->bytes,
                  tracked->name ? "'" : "a value");
    if (tracked->name)
        add_spelling(vm, &text, tracked->name);
    buffer_format(vm, &text, "%s: %s", tracked->name ? "'" : "", why);
    trace_remark(vm, text.items);
    vector_free(vm, &text);
}
