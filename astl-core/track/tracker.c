#include "track/tracker.h"

#include "flow/summaries/body.h"
#include "language/runtime/convert.h"
#include "language/runtime/reflection.h"
#include "track/explore/events.h"
#include "track/explore/findings.h"
#include "track/explore/liveness.h"
#include "track/summary/statics.h"
#include "track/summary/summary.h"

#include <string.h>

static void find_heard_events(Tracker *tracker) {
    static const char *const names[EVENT_KINDS] = {
        "call",    "rtn",        "entry",    "exit",   "vardecl", "argument", "dereference", "read",
        "compare", "null_value", "handover", "escape", "result",  "lost",     "returned"};
    const Machine *machine = tracker->machine;
    for (Event event = 0; event < EVENT_KINDS; event++) {
        FlowNode node = {.type = tracker->event_types[event] = symbol(tracker->vm, names[event])};
        for (size_t i = 0; i < machine->rules.all.count; i++)
            if (applies_at(machine->rules.all.items[i], &node))
                tracker->hearing_states[event] |= machine->rules.all.items[i]->states;
        for (size_t i = 0; i < machine->creators.all.count; i++)
            tracker->creates_at[event] |= applies_at(machine->creators.all.items[i], &node);
    }
    for (size_t i = 0; i < machine->handlers.all.count; i++)
        tracker->hearing_states[EVENT_LOST] |= machine->handlers.all.items[i]->states;
}

static bool machine_says(Tracker *tracker, const char *question, const Value *arguments,
                         size_t count) {
    Value answer = ask_machine(tracker, question, arguments, count);
    bool is_yes = to_boolean(tracker->vm, answer);
    release(tracker->vm, answer);
    return is_yes;
}

static uint64_t states_for_which(Tracker *tracker, const char *question) {
    const Machine *machine = tracker->machine;
    uint64_t states = 0;
    for (uint32_t state = 0; state < machine->state_count; state++)
        if (machine_says(tracker, question, (Value[]){object_value(machine->states[state])}, 1))
            states |= state_bit(state);
    return states;
}

/* `trusts_pointers`, if the machine defines it, answers for each of these traits. */
static bool has_trait(Tracker *tracker, Value trusts_pointers, const char *name) {
    return trusts_pointers.type == TYPE_NULL ? machine_says(tracker, name, NULL, 0)
                                             : to_boolean(tracker->vm, trusts_pointers);
}

static void read_settings(Tracker *tracker) {
    Traits *traits = &tracker->domain.traits;
    Value all = ask_machine(tracker, "trusts_pointers", NULL, 0);
    traits->has_stable_pointers = has_trait(tracker, all, "has_stable_pointers");
    traits->follows_statics_into_callees = has_trait(tracker, all, "follows_statics_into_callees");
    traits->trusts_input_tests = has_trait(tracker, all, "trusts_input_tests");
    traits->forgets_at_unclear_calls = has_trait(tracker, all, "forgets_at_unclear_calls");
    traits->ignores_forgotten_values = has_trait(tracker, all, "ignores_forgotten_values");
    traits->loses_surplus_instances = has_trait(tracker, all, "loses_surplus_instances");
    traits->keeps_rare_paths = has_trait(tracker, all, "keeps_rare_paths");
    release(tracker->vm, all);
    traits->has_steady_conditions = machine_says(tracker, "has_steady_conditions", NULL, 0);
    traits->counts_assumptions = machine_says(tracker, "counts_assumptions", NULL, 0);
    tracker->resting_states = states_for_which(tracker, "is_resting");
    tracker->blaming_states = states_for_which(tracker, "blames_caller");
}

static bool declares_unwritten_variable(Tracker *tracker, const AstlFunction *function) {
    const Shape *shape = shape_of(tracker->vm, &tracker->run->shapes, function);
    for (size_t i = 0; i < function->variables.count; i++) {
        const AstlVariable *variable = function->variables.items[i];
        if (variable->info.storage == ASTL_LOCAL && is_read_after(shape, variable, function->entry))
            return true;
    }
    for (size_t rank = 0; rank < shape->rank_count; rank++) {
        const FlowNode *node = shape->ranked[rank];
        for (size_t i = 0; i < node->step_count; i++)
            if (node->steps[i].kind == ASTL_BEGIN &&
                is_read_after(shape, node->steps[i].target.variable, node))
                return true;
    }
    return false;
}

static bool is_function_operand(const AstlOperand *operand) {
    return operand->kind == ASTL_ADDRESS && operand->variable &&
           operand->variable->info.is_function;
}

/* Where a call through that pointer leads shows only on a path. */
static bool takes_function_address(const AstlFunction *function) {
    bool is_found = false, has_indirect_call = false;
    for (size_t i = 0; i < function->calls.count; i++)
        has_indirect_call |= function->calls.items[i]->info.callee.kind == ASTL_PLACE;
    for (size_t i = 0; has_indirect_call && i < function->nodes.count; i++)
        for (size_t k = 0; k < function->nodes.items[i]->step_count; k++)
            is_found |= is_function_operand(&function->nodes.items[i]->steps[k].left);
    return is_found;
}

static bool is_null(const AstlOperand *operand) {
    return operand->kind == ASTL_CONSTANT && operand->offset == 0;
}

/* Whether it may store, pass, return or test for a null pointer. */
static bool mentions_null(AstlVm *vm, const AstlFunction *function) {
    for (size_t i = 0; i < function->nodes.count; i++) {
        const FlowNode *node = function->nodes.items[i];
        for (const AstlStep *step = node->steps; step < node->steps + node->step_count; step++)
            if ((step->is_pointer || step->target.is_aggregate) &&
                (is_null(&step->left) || is_null(&step->right)))
                return true;
    }
    for (size_t i = 0; i < function->calls.count; i++) {
        const AstlCallInfo *call = &function->calls.items[i]->info;
        for (size_t k = 0; k < call->argument_count; k++)
            if (is_null(&call->arguments[k]) &&
                strcmp(tree_type(vm, call->arguments[k].written).kind, "pointer") == 0)
                return true;
    }
    return false;
}

static void find_hook(const AstlOperand *operand, bool is_target, void *is_found) {
    if (is_target || operand->kind != ASTL_PLACE || operand->is_indirect ||
        operand->variable->owner)
        return;
    for (const InitialValue *part = operand->variable->initial_values; part; part = part->next)
        *(bool *)is_found |= part->offset == operand->offset && part->value.kind == ASTL_ADDRESS &&
                             part->value.variable->info.is_function;
}

/* Rules learn the target of such a call only on a path. */
static bool goes_through_hook(const Call *call) {
    bool is_found = false;
    if (call->info.callee.kind != ASTL_ADDRESS && !call->summary)
        visit_operands(call->call, find_hook, &is_found);
    return is_found;
}

static bool calls_hook(const AstlFunction *function) {
    for (size_t i = 0; i < function->calls.count; i++)
        if (goes_through_hook(function->calls.items[i]))
            return true;
    return false;
}

static bool creates_by_itself(Tracker *tracker, const AstlFunction *function) {
    for (Event event = EVENT_ARGUMENT; event < EVENT_KINDS; event++)
        if (tracker->creates_at[event] && ((event != EVENT_COMPARE && event != EVENT_NULL_VALUE) ||
                                           mentions_null(tracker->vm, function)))
            return true;
    for (size_t i = 0; i < function->calls.count; i++)
        if ((tracker->creates_at[EVENT_CALL] &&
             may_create_at(tracker, function->calls.items[i]->call)) ||
            (tracker->creates_at[EVENT_RTN] &&
             may_create_at(tracker, function->calls.items[i]->rtn)))
            return true;
    return may_create_at(tracker, function->entry) || takes_function_address(function) ||
           calls_hook(function) ||
           (tracker->creates_at[EVENT_VARDECL] && declares_unwritten_variable(tracker, function));
}

static bool returns_instances(const Tracker *tracker, const AstlFunction *callee) {
    const FunctionInfo *info = &tracker->functions[callee->number];
    if (info->is_root && !callee->summary && is_from_system(tracker, callee))
        return true;
    for (size_t i = 0; info->general && i < info->general->outcomes.count; i++) {
        const State *outcome = info->general->outcomes.items[i];
        if (outcome->tracked.count)
            return true;
    }
    return false;
}

static bool gets_instances_from_callee(const Tracker *tracker, const AstlFunction *function) {
    for (size_t i = 0; i < function->calls.count; i++) {
        const AstlFunction *callee = followed_callee(function->calls.items[i]);
        if (callee && returns_instances(tracker, callee))
            return true;
    }
    return false;
}

static bool calls_relevant(const Tracker *tracker, const AstlFunction *function) {
    for (size_t i = 0; i < function->calls.count; i++) {
        const AstlFunction *callee = followed_callee(function->calls.items[i]);
        if (callee && tracker->functions[callee->number].is_relevant)
            return true;
    }
    return false;
}

static bool find_relevant_functions(Tracker *tracker, const Functions *order) {
    bool has_any = false;
    for (size_t i = 0; i < order->count; i++) {
        FunctionInfo *info = &tracker->functions[order->items[i]->number];
        const Summary *summary = order->items[i]->summary;
        has_any |= info->is_root = creates_by_itself(tracker, order->items[i]);
        info->is_relevant = info->is_root || (summary && summary->needs_callers_memory);
    }
    for (bool goes_on = has_any; goes_on;) {
        goes_on = false;
        for (size_t i = 0; i < order->count; i++) {
            FunctionInfo *info = &tracker->functions[order->items[i]->number];
            if (!info->is_relevant && calls_relevant(tracker, order->items[i]))
                goes_on = info->is_relevant = true;
        }
    }
    return has_any;
}

static void explore_functions(Tracker *tracker) {
    AstlVm *vm = tracker->vm;
    Functions order = {0}, own = callees_first(vm);
    for (size_t i = 0; i < vm->graphs->summarised.count; i++)
        vector_push(vm, &order, vm->graphs->summarised.items[i]);
    for (size_t i = 0; i < own.count; i++)
        vector_push(vm, &order, own.items[i]);
    vector_free(vm, &own);
    if (find_relevant_functions(tracker, &order))
        survey_statics(tracker, &order);
    for (size_t i = 0; i < order.count; i++) {
        AstlFunction *function = order.items[i];
        FunctionInfo *info = &tracker->functions[function->number];
        info->is_root |= info->is_relevant && gets_instances_from_callee(tracker, function);
        if (info->is_root && (function->summary || !is_from_system(tracker, function)))
            context_for(tracker, function, NULL, &(const char *){NULL});
    }
    vector_free(vm, &order);
}

void open_tracker(Tracker *tracker, MachineRun *run, const Machine *machine,
                  size_t function_count) {
    AstlVm *vm = run->vm;
    *tracker = (Tracker){.vm = vm,
                         .run = run,
                         .machine = machine,
                         .follow_body = follow_body,
                         .function_count = function_count};
    Domain *domain = &tracker->domain;
    *domain = (Domain){.vm = vm,
                       .on_escape = raise_escape,
                       .on_give_up = trace_giving_up,
                       .is_ever_written = is_ever_written};
    tracker->functions = mem_zeroed(vm, function_count * sizeof(FunctionInfo));
    tracker->prototype = instance_new(
        run, machine, vm->graphs->linked.count ? vm->graphs->linked.items[0]->entry : NULL);
    terms_open(&domain->terms, vm);
    domain->result_base = new_symbol(&domain->terms);
    keep_term(domain->result_base);
    read_settings(tracker);
    find_heard_events(tracker);
    tracker->idle_states = tracker->resting_states & ~tracker->hearing_states[EVENT_LOST];
}

void close_tracker(Tracker *tracker) {
    AstlVm *vm = tracker->vm;
    for (size_t i = 0; i < tracker->function_count; i++) {
        context_free(vm, tracker->functions[i].general);
        context_free(vm, tracker->functions[i].special);
    }
    mem_free(vm, tracker->functions, tracker->function_count * sizeof(FunctionInfo));
    Map *maps[] = {&tracker->creating_calls, &tracker->signatures, &tracker->event_nodes,
                   &tracker->identifiers,    &tracker->handles,    &tracker->reported,
                   &tracker->listeners};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(vm, maps[i]);
    vector_free(vm, &tracker->postponed);
    vector_free(vm, &tracker->domain.roots);
    map_free(vm, &tracker->domain.undone_calls);
    drop(vm, tracker->prototype);
    terms_close(&tracker->domain.terms);
    arena_free(vm, &tracker->run->arena);
}

void run_tracker(MachineRun *run, const Machine *machine) {
    run->keep_finding = raise_tracked_finding;
    const Graphs *graphs = run->vm->graphs;
    if (graphs->linked.count == 0)
        return;
    Tracker tracker;
    open_tracker(&tracker, run, machine, graphs->linked.count + graphs->summarised.count);
    explore_functions(&tracker);
    run_postponed(&tracker);
    close_tracker(&tracker);
}

void astl_set_budget(AstlVm *vm, size_t steps) {
    vm->tracker_settings->budget = steps;
}
