#include "track/summary/summary.h"

#include "track/domain/facts.h"
#include "track/explore/call.h"
#include "track/explore/events.h"
#include "track/explore/replay.h"
#include "track/summary/context.h"
#include "track/summary/outcome.h"

/* The text of a finding has the name that the caller gave its value. */
static bool have_same_inputs(const State *left, const State *right, bool compares_names) {
    for (size_t i = 0; i < left->tracked.count; i++) {
        const Tracked *a = &left->tracked.items[i], *b = &right->tracked.items[i];
        if (a->value != b->value || !are_alike(a, b) || a->is_guess != b->is_guess ||
            a->assumptions != b->assumptions || (compares_names && a->name != b->name))
            return false;
    }
    return true;
}

static bool starts_with(const Context *context, const State *entry) {
    const State *known = context->entry;
    if (known->slots.count != entry->slots.count || known->facts.count != entry->facts.count ||
        known->tracked.count != entry->tracked.count)
        return false;
    for (size_t i = 0; i < known->slots.count; i++)
        if (!has_slot(entry, &known->slots.items[i]))
            return false;
    for (size_t i = 0; i < known->facts.count; i++)
        if (range_of(entry, known->facts.items[i].term) !=
            range_of(known, known->facts.items[i].term))
            return false;
    return have_same_inputs(known, entry, context->findings.count > 0);
}

static Context *explore_new(Tracker *tracker, AstlFunction *function, State *entry,
                            Context **list) {
    Context *context = mem_zeroed(tracker->vm, sizeof *context);
    *context = (Context){.next = *list, .function = function, .entry = entry};
    *list = context;
    if (entry)
        visit_terms(entry, keep_term);
    tracker->functions[function->number].explorations++;
    unsigned depth = is_from_system(tracker, function) ? 1 : CALL_DEPTH;
    tracker->depth += depth;
    explore(tracker, context);
    tracker->depth -= depth;
    tracker->functions[function->number].explorations--;
    return context;
}

/* NULL if no bound stands in the way of another exploration. */
static const char *why_not_explored(const Tracker *tracker, const AstlFunction *function,
                                    bool is_special) {
    const FunctionInfo *info = &tracker->functions[function->number];
    if (info->explorations >= DEEPEST_RECURSION)
        return WHY(DEEPEST_RECURSION);
    if (tracker->depth >= DEEPEST_CALLS * CALL_DEPTH && !function->summary)
        return WHY(DEEPEST_CALLS);
    if (!is_special)
        return info->is_root || function->nodes.count <= LARGEST_BYSTANDER ? NULL
                                                                           : WHY(LARGEST_BYSTANDER);
    if (info->is_noted)
        return WHY(BUDGET);
    size_t factor = function->summary ? SUMMARY_CONTEXTS : 1;
    if (info->special_count >= factor * MOST_CONTEXTS)
        return WHY(MOST_CONTEXTS);
    return info->special_steps >= factor * CONTEXT_STEPS ? WHY(CONTEXT_STEPS) : NULL;
}

const Context *context_for(Tracker *tracker, AstlFunction *function, State *entry,
                           const char **why) {
    FunctionInfo *info = &tracker->functions[function->number];
    if (!info->general && (info->is_root || !entry) && !why_not_explored(tracker, function, false))
        explore_new(tracker, function, NULL, &info->general);
    const Context *context = entry ? info->special : info->general;
    while (entry && context && !starts_with(context, entry))
        context = context->next;
    *why = context ? NULL : why_not_explored(tracker, function, entry != NULL);
    if (!context && !*why) {
        info->special_count++;
        context = explore_new(tracker, function, entry, &info->special);
    } else {
        state_free(entry);
    }
    if (context && !context->is_complete)
        *why = info->explorations ? WHY(DEEPEST_RECURSION) : WHY(BUDGET);
    if (*why)
        count_bound(tracker->vm, *why);
    return *why ? NULL : context;
}

void context_free(AstlVm *vm, Context *context) {
    for (Context *next; context; context = next) {
        next = context->next;
        state_free(context->entry);
        while (context->outcomes.count)
            state_free(vector_pop(&context->outcomes));
        vector_free(vm, &context->outcomes);
        vector_free(vm, &context->findings);
        mem_free(vm, context, sizeof *context);
    }
}

/* What the callee might have done to an instance, we cannot say. */
static void call_without_context(State *state, const CallSite *site, const Ids *inputs,
                                 const char *why) {
    for (size_t i = 0; i < inputs->count; i++) {
        Tracked *tracked = tracked_with_id(state, inputs->items[i]);
        if (tracked)
            forget_tracked(state, tracked, why);
    }
    give_arguments_away(state, site, inputs);
    return_from_call(state, site, NULL);
}

/* A callee is not told of an instance that it gets only at a computed distance, as with a string
   that follows its header. It may work its way back to the start. */
static void forget_objects_behind(State *state, const CallSite *site) {
    for (size_t i = 0; i < site->call->info.argument_count; i++) {
        const Term *object = object_of(site->arguments[i]);
        Tracked *whole = object->is_fresh && base_of(site->arguments[i]) != object
                             ? find_tracked(state, object)
                             : NULL;
        if (whole && hears(state->explorer->tracker, EVENT_LOST, whole))
            forget_tracked(state, whole, "the callee gets it at a computed distance");
    }
}

/* The outcomes for any caller say what becomes of an argument, but not of all that it leads to. */
static void forget_parts(State *state, const CallSite *site, const Ids *inputs) {
    const Tracker *tracker = state->explorer->tracker;
    if (site->body->summary || !tracker->functions[site->body->number].is_relevant ||
        state->domain->traits.has_stable_pointers)
        return;
    for (size_t i = 0; i < inputs->count; i++) {
        Tracked *tracked = tracked_with_id(state, inputs->items[i]);
        if (tracked && hears(tracker, EVENT_LOST, tracked) && !passes_object(site, tracked->value))
            forget_tracked(state, tracked, "the callee may release it as a part of an argument");
    }
}

void follow_body(State *state, const CallSite *site) {
    Explorer *explorer = state->explorer;
    AstlFunction *callee = site->body;
    Ids inputs = {0};
    if (callee->summary)
        use_summarised_arguments(state, site);
    for (size_t i = callee->parameters.count;
         !callee->summary && i < site->call->info.argument_count; i++)
        affect_argument(state, site, i, 'k');
    if (!callee->summary && explorer->tracker->functions[callee->number].is_relevant &&
        !state->domain->traits.has_stable_pointers)
        forget_objects_behind(state, site);
    const char *why;
    const Context *context =
        context_for(explorer->tracker, callee, entry_state(state, site, &inputs), &why);
    for (size_t i = 0; !context && i < inputs.count; i++)
        give_up_on(state, tracked_with_id(state, inputs.items[i]), why);
    /* What the callee does for any caller, it also does for this one. */
    if (!context && inputs.count > 0 &&
        (context = context_for(explorer->tracker, callee, NULL, &why))) {
        forget_parts(state, site, &inputs);
        inputs.count = 0;
    }
    if (context)
        apply_context(state, site, context, &inputs);
    else
        call_without_context(state, site, &inputs, why);
    vector_free(explorer->vm, &inputs);
}
