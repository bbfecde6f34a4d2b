/* Explores one function without a machine. The summary of a callee is executed on the spot, as if
 * it were inlined, so that its acts become the caller's. */
#include "track/learn/learn.h"

#include "flow/summaries/body.h"
#include "track/domain/store.h"
#include "track/explore/acts.h"
#include "track/explore/call.h"
#include "track/explore/replay.h"
#include "track/explore/steps.h"
#include "track/learn/describe.h"
#include "track/learn/sketch.h"
#include "track/tracker.h"

#include <string.h>

static void make_inner_call(State *state, const CallSite *outer, const Call *call) {
    AstlVm *vm = state->domain->vm;
    size_t size = (call->info.argument_count + 1) * sizeof(Term *);
    CallSite site = {call, call->info.callee.variable, .arguments = mem_alloc(vm, size)};
    for (size_t i = 0; i < call->info.argument_count; i++)
        site.arguments[i] = read_operand(state, &call->info.arguments[i], NULL);
    write_operand(state, &call->info.result,
                  record_call(state, &site, site.callee->declaration, outer), false, NULL);
    mem_free(vm, site.arguments, size);
}

static const Term *read_result(State *state, const AstlOperand *returned) {
    const Term *value = read_operand(state, returned, NULL);
    if (!returned->is_aggregate)
        return value;
    Term *copy = new_symbol(terms_of(state));
    copy->is_fresh = true;
    copy_memory(state, copy, value, returned->size);
    return copy;
}

/* Takes the state. The graph of a summary is a tree, so each path is walked to its end. */
static void run_summary(State *state, const CallSite *site, const FlowNode *node,
                        const Term *result) {
    for (size_t i = 0; i < node->step_count && !state->is_impossible; i++) {
        if (node->steps[i].kind == ASTL_RETURN)
            result = read_result(state, &node->steps[i].left);
        else
            execute_step(state, (FlowNode *)node, &node->steps[i]);
    }
    state->explorer->steps++;
    if (node == site->body->exit) {
        for (size_t i = state->slots.count; i-- > 0;) {
            const Term *object = object_of(state->slots.items[i].base);
            if (is_local_address(object) && object->variable->owner == site->body)
                remove_slot(state, i);
        }
        state->may_have_garbage = true;
        return_from_call(state, site, result);
        return;
    }
    if (node->call && !state->is_impossible) {
        make_inner_call(state, site, node->call);
        node = node->call->rtn;
    }
    state->has_chosen |= node->edge_count > 1;
    size_t count = state->is_impossible ? 0 : node->edge_count;
    for (size_t i = 0; i < count; i++)
        run_summary(i + 1 < count ? state_copy(state) : state, site, node->edges[i].to, result);
    if (count == 0)
        state_free(state);
}

/* For Tracker.follow_body. */
static void inline_summary(State *state, const CallSite *site) {
    Terms *terms = terms_of(state);
    use_summarised_arguments(state, site);
    for (size_t i = 0; i < site->body->parameters.count; i++) {
        const AstlVariable *parameter = site->body->parameters.items[i];
        bool is_given = i < site->call->info.argument_count &&
                        site->call->info.arguments[i].is_aggregate == parameter->info.is_aggregate;
        const Term *value = is_given ? site->arguments[i] : new_symbol(terms);
        if (parameter->info.is_aggregate)
            copy_memory(state, address_term(terms, parameter), value, parameter->info.size);
        else
            store(state, address_term(terms, parameter),
                  (Slot){.size = parameter->info.size, .value = value});
    }
    run_summary(state, site, site->body->entry, NULL);
}

/* For Tracker.known_signature. */
static const char *known_signature(const CallSite *site) {
    const AstlVariable *callee = site->callee ? site->callee : site->call->pointee;
    return callee && callee->declaration ? callee->declaration->signature : "!k*";
}

static AstlVariable *callee_variable(AstlVm *vm, const Callee *callee) {
    if (callee->is_recorded)
        return declared_callee(vm, callee->name);
    /* Many functions have the same callees. */
    Map *known = &vm->graphs->summaries->callees;
    uint64_t records =
        hash_pair(KEY(callee->declaration), KEY(callee->summary) + callee->is_unset) | 1;
    AstlVariable *variable = map_get(known, KEY(callee->name), records);
    if (variable)
        return variable;
    variable = callee->declaration ? declared_function(vm, callee->name, callee->declaration)
                                   : add_variable(summary_source(vm), NULL,
                                                  &(AstlVariableInfo){.name = callee->name,
                                                                      .storage = ASTL_STATIC,
                                                                      .is_function = true});
    if (variable->declaration)
        ((Declaration *)variable->declaration)->is_recorded = false;
    variable->is_unset = callee->is_unset;
    variable->summary =
        callee->summary ? summary_body(vm, callee->name, callee->summary, true) : NULL;
    map_put(vm, known, KEY(callee->name), records, variable);
    return variable;
}

static AstlOperand new_local(AstlFunction *function, AstlStorage storage, AstlTypeInfo type) {
    bool is_aggregate = strcmp(type.kind, "struct") == 0 || strcmp(type.kind, "union") == 0;
    AstlVariableInfo info = {.storage = storage,
                             .size = type.size > 0 ? (uint32_t)type.size : sizeof(int64_t),
                             .is_aggregate = is_aggregate};
    return (AstlOperand){.kind = ASTL_PLACE,
                         .variable = add_variable(function->source, function, &info),
                         .size = info.size,
                         .is_aggregate = is_aggregate};
}

/* A function that passes its arguments to any one of the targets, and returns the result. */
static AstlFunction *dispatcher(AstlVm *vm, AstlVariable *const *targets, size_t count) {
    if (count == 0)
        fail(vm, "a function to summarise has neither a body nor a target");
    AstlSource *source = summary_source(vm);
    const Declaration *first = targets[0]->declaration;
    AstlFunction *function = add_function(
        source, add_variable(source, NULL, &(AstlVariableInfo){.is_function = true}), NULL);
    AstlOperand *arguments =
        arena_alloc(vm, lasting_arena(vm), (first->parameters.count + 1) * sizeof *arguments);
    AstlTypeInfo type = {0};
    for (size_t i = 0; i < first->parameters.count; i++) {
        source->methods->type(source->data, first->parameters.items[i], &type);
        arguments[i] = new_local(function, ASTL_PARAMETER, type);
    }
    source->methods->type(source->data, first->result, &type);
    AstlStep *step = ARENA_NEW(vm, lasting_arena(vm), AstlStep);
    step->kind = ASTL_RETURN;
    if (strcmp(type.kind, "void") != 0)
        step->left = new_local(function, ASTL_TEMPORARY, type);
    FlowNode *end = function_node(function, vm->names.return_, NULL);
    end->steps = step;
    end->step_count = 1;
    flow_connect(vm, end, function->exit, NULL);
    for (size_t i = 0; i < count; i++) {
        AstlCallInfo info = {.callee = {.kind = ASTL_ADDRESS, .variable = targets[i]},
                             .result = step->left,
                             .arguments = arguments,
                             .argument_count = first->parameters.count};
        Call *call = add_call(function, NULL, &info)->call;
        call->summary = targets[i]->summary;
        flow_connect(vm, function->entry, call->call, NULL);
        flow_connect(vm, call->rtn, end, NULL);
    }
    return function;
}

const char *summarise(AstlVm *vm, const Draft *draft) {
    summary_source(vm)->target = draft->target;
    VECTOR(AstlVariable *) callees = {0};
    for (size_t i = 0; i < draft->callee_count; i++)
        vector_push(vm, &callees, callee_variable(vm, &draft->callees[i]));
    Context context = {.function = draft->body.length
                                       ? read_sketch(vm, draft->body, callees.items, callees.count)
                                       : dispatcher(vm, callees.items, callees.count)};
    MachineRun run = {.vm = vm};
    Machine no_machine = {.name = vm->names.empty, .title = "'astl learn'"};
    Tracker tracker;
    open_tracker(&tracker, &run, &no_machine, 1);
    tracker.follow_body = inline_summary;
    tracker.known_signature = known_signature;
    tracker.domain.is_summarising = tracker.domain.traits.has_stable_pointers = true;
    tracker.domain.target = draft->target;
    find_parameter_roots(&tracker.domain, context.function);
    explore(&tracker, &context);
    const char *fields = context.is_complete ? describe_summary(&tracker, &context, draft) : NULL;
    for (size_t i = 0; i < context.function->calls.count; i++) {
        const Call *call = context.function->calls.items[i];
        for (size_t k = 0; map_get(&tracker.domain.undone_calls, KEY(call), 0) && k < callees.count;
             k++)
            draft->callees[k].is_undone |= callees.items[k]->summary == call->summary;
    }
    while (context.outcomes.count)
        state_free(vector_pop(&context.outcomes));
    vector_free(vm, &context.outcomes);
    vector_free(vm, &callees);
    map_free(vm, &run.shapes);
    close_tracker(&tracker);
    return fields;
}
