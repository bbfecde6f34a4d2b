#include "track/tracker.h"

#include "flow/call_graph.h"
#include "runtime/convert.h"
#include "track/explorer.h"
#include "tree/source_text.h"

static void find_listeners(Tracker *tracker) {
    static const char *const names[EVENT_KINDS] = {
        "call", "rtn",     "entry",      "exit",   "vardecl", "argument", "dereference",
        "read", "compare", "null_value", "escape", "lost",    "returned"};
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

static void note_written_static(const AstlOperand *operand, bool is_target, void *data) {
    Tracker *tracker = data;
    if (is_target && !operand->is_indirect && !operand->variable->owner)
        map_add(tracker->vm, &tracker->run->written_statics, KEY(operand->variable), 0);
}

static void find_written_statics(Tracker *tracker) {
    const AstlVm *vm = tracker->vm;
    if (!map_add(tracker->vm, &tracker->run->written_statics, 0, 0))
        return;
    for (size_t i = 0; i < vm->functions.count; i++)
        for (size_t k = 0; k < vm->functions.items[i]->nodes.count; k++)
            visit_operands(vm->functions.items[i]->nodes.items[k], note_written_static, tracker);
}

static bool creates_by_itself(Tracker *tracker, const AstlFunction *function) {
    for (Event event = EVENT_EXIT; event < EVENT_KINDS; event++)
        if (tracker->creates_at[event])
            return true;
    for (size_t i = 0; i < function->calls.count; i++) {
        const Call *call = function->calls.items[i];
        /* Where a pointer leads shows only on a path. */
        bool is_indirect = call->info.callee.kind == ASTL_PLACE &&
                           call->info.callee.variable->info.storage == ASTL_LOCAL;
        if (is_indirect || may_create_at(tracker, call->call) || may_create_at(tracker, call->rtn))
            return true;
    }
    return may_create_at(tracker, function->entry);
}

static bool calls_relevant(const Tracker *tracker, const AstlFunction *function) {
    for (size_t i = 0; i < function->calls.count; i++) {
        const AstlFunction *callee = direct_callee(function->calls.items[i]);
        if (callee && tracker->functions[callee->number].is_relevant)
            return true;
    }
    return false;
}

static bool find_relevant_functions(Tracker *tracker, const Functions *order) {
    bool has_any = false;
    for (size_t i = 0; i < order->count; i++)
        has_any |= tracker->functions[order->items[i]->number].is_relevant =
            creates_by_itself(tracker, order->items[i]);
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
    Functions order = callees_first(vm);
    if (find_relevant_functions(tracker, &order))
        find_written_statics(tracker);
    for (size_t i = 0; i < order.count; i++)
        if (tracker->functions[order.items[i]->number].is_relevant &&
            !site_of(vm, order.items[i]->definition).in_system_header)
            context_for(tracker, order.items[i], NULL);
    vector_free(vm, &order);
}

static void close_tracker(Tracker *tracker, size_t function_count) {
    AstlVm *vm = tracker->vm;
    for (size_t i = 0; i < function_count; i++) {
        context_free(vm, tracker->functions[i].general);
        context_free(vm, tracker->functions[i].special);
    }
    mem_free(vm, tracker->functions, function_count * sizeof(FunctionInfo));
    Map *maps[] = {&tracker->creating_calls, &tracker->signatures, &tracker->event_nodes,
                   &tracker->identifiers,    &tracker->mentions,   &tracker->reported};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(vm, maps[i]);
    vector_free(vm, &tracker->postponed);
    drop(vm, tracker->prototype);
    terms_close(&tracker->terms);
    arena_free(vm, &tracker->run->arena);
}

void run_tracker(MachineRun *run, const Machine *machine) {
    AstlVm *vm = run->vm;
    size_t function_count = vm->functions.count;
    if (function_count == 0)
        return;
    Tracker tracker = {.vm = vm, .run = run, .machine = machine};
    tracker.resting = &(Explorer){.tracker = &tracker, .vm = vm, .terms = &tracker.terms};
    tracker.functions = mem_zeroed(vm, function_count * sizeof(FunctionInfo));
    tracker.prototype = instance_new(run, machine, vm->functions.items[0]->entry);
    terms_open(&tracker.terms, vm);
    tracker.result_base = new_symbol(&tracker.terms);
    Value trusts = ask_machine(&tracker, "trusts_pointers", NULL, 0);
    tracker.trusts_pointers = to_boolean(vm, trusts);
    release(vm, trusts);
    find_listeners(&tracker);
    explore_functions(&tracker);
    run_postponed(&tracker);
    close_tracker(&tracker, function_count);
}

void astl_set_budget(AstlVm *vm, size_t steps) {
    vm->budget = steps;
}
