/* The functions of astl.h with which a host builds flow graphs. */
#include "flow/graph.h"
#include "language/runtime/vm.h"

static AstlVm *vm_of(const AstlFunction *function) {
    return function->source->vm;
}

static const char *kept_name(AstlVm *vm, const char *name) {
    return name ? symbol(vm, name)->bytes : NULL;
}

static AstlVariable *new_variable(AstlSource *source, AstlFunction *owner,
                                  const AstlVariableInfo *info) {
    AstlVm *vm = source->vm;
    AstlVariable *variable = ARENA_NEW(vm, lasting_arena(vm), AstlVariable);
    *variable = (AstlVariable){.info = *info, .source = source, .owner = owner};
    variable->info.name = kept_name(vm, info->name);
    variable->info.link_name = kept_name(vm, info->link_name);
    if (owner) {
        variable->number = (uint32_t)owner->variables.count;
        vector_push(vm, &owner->variables, variable);
        if (info->storage == ASTL_PARAMETER)
            vector_push(vm, &owner->parameters, variable);
    } else {
        vector_push(vm, &vm->graphs->variables, variable);
    }
    return variable;
}

/* All units share one variable for each external name. */
static AstlVariable *linked_variable(AstlSource *source, const AstlVariableInfo *info) {
    AstlVm *vm = source->vm;
    const String *name = symbol(vm, info->link_name ? info->link_name : info->name);
    AstlVariable *variable = map_get(&vm->graphs->linked_variables, KEY(name), 0);
    if (!variable) {
        variable = new_variable(source, NULL, info);
        map_put(vm, &vm->graphs->linked_variables, KEY(name), 0, variable);
    }
    if (!variable->info.size)
        variable->info.size = info->size;
    variable->info.is_addressed |= info->is_addressed;
    variable->info.has_initial_value |= info->has_initial_value;
    return variable;
}

AstlVariable *add_variable(AstlSource *source, AstlFunction *owner, const AstlVariableInfo *info) {
    return info->storage == ASTL_EXTERNAL && info->name ? linked_variable(source, info)
                                                        : new_variable(source, owner, info);
}

AstlVariable *astl_variable(AstlSource *source, AstlFunction *owner, const AstlVariableInfo *info) {
    GUARD_OBJECT(source, source->vm, NULL);
    return add_variable(source, owner, info);
}

void astl_initial_value(AstlVm *vm, AstlVariable *variable, int64_t offset, uint32_t size,
                        const AstlOperand *value) {
    GUARD_VOID(vm);
    InitialValue part = {variable->initial_values, offset, size, *value};
    variable->initial_values = arena_copy(vm, lasting_arena(vm), &part, sizeof part);
}

FlowNode *function_node(AstlFunction *function, String *type, Tree *tree) {
    AstlVm *vm = vm_of(function);
    FlowNode *node = pin(vm, flow_node_new(vm, type, tree));
    node->function = function;
    node->number = (uint32_t)function->nodes.count;
    vector_push(vm, &function->nodes, node);
    return node;
}

AstlFunction *add_function(AstlSource *source, AstlVariable *symbol, Tree *definition) {
    AstlVm *vm = source->vm;
    AstlFunction *function = ARENA_NEW(vm, lasting_arena(vm), AstlFunction);
    *function = (AstlFunction){.source = source, .symbol = symbol, .definition = definition};
    vector_push(vm, &vm->graphs->functions, function);
    function->entry = function_node(function, vm->names.entry, definition);
    function->exit = function_node(function, vm->names.exit, definition);
    function->exit->ends_function = true;
    return function;
}

AstlFunction *astl_function(AstlSource *source, AstlVariable *symbol, AstlTree *definition) {
    GUARD_OBJECT(source, source->vm, NULL);
    return add_function(source, symbol, definition);
}

AstlFlowNode *astl_function_entry(const AstlFunction *function) {
    return function ? function->entry : NULL;
}

AstlFlowNode *astl_function_exit(const AstlFunction *function) {
    return function ? function->exit : NULL;
}

FlowNode *unwind_node(AstlFunction *function) {
    if (!function->unwind) {
        function->unwind =
            function_node(function, symbol(vm_of(function), "unwind"), function->definition);
        function->unwind->ends_function = true;
    }
    return function->unwind;
}

AstlFlowNode *astl_function_unwind(AstlFunction *function) {
    GUARD_OBJECT(function, vm_of(function), NULL);
    return unwind_node(function);
}

AstlFlowNode *astl_flow_node(AstlFunction *function, AstlString *type, AstlTree *tree) {
    GUARD_OBJECT(function, vm_of(function), NULL);
    return function_node(function, type, tree);
}

/* The address of an aggregate is none itself. */
static void settle_operand(AstlOperand *operand) {
    operand->is_aggregate = operand->is_aggregate && operand->kind == ASTL_PLACE;
}

void astl_flow_steps(AstlFlowNode *node, const AstlStep *steps, size_t count) {
    GUARD_OBJECT_VOID(node, vm_of(node->function));
    AstlVm *vm = vm_of(node->function);
    AstlStep *kept = arena_copy(vm, lasting_arena(vm), steps, count * sizeof *steps);
    for (size_t i = 0; i < count; i++) {
        settle_operand(&kept[i].left);
        settle_operand(&kept[i].right);
    }
    node->steps = kept;
    node->step_count = count;
}

void astl_flow_connect(AstlFlowNode *from, AstlFlowNode *to, AstlString *label) {
    GUARD_OBJECT_VOID(from && to, vm_of(from->function));
    flow_connect(vm_of(from->function), from, to, label);
}

void astl_flow_case(AstlFlowNode *fork, AstlString *label, int64_t low, int64_t high) {
    GUARD_OBJECT_VOID(fork, vm_of(fork->function));
    AstlVm *vm = vm_of(fork->function);
    fork->cases = arena_copy(vm, lasting_arena(vm), &(CaseRange){fork->cases, label, low, high},
                             sizeof(CaseRange));
}

FlowNode *add_call(AstlFunction *function, Tree *tree, const AstlCallInfo *info) {
    AstlVm *vm = vm_of(function);
    Call *call = ARENA_NEW(vm, lasting_arena(vm), Call);
    call->info = *info;
    AstlOperand *arguments = arena_copy(vm, lasting_arena(vm), info->arguments,
                                        info->argument_count * sizeof(AstlOperand));
    for (size_t i = 0; i < info->argument_count; i++)
        settle_operand(&arguments[i]);
    call->info.arguments = arguments;
    call->id = ++vm->graphs->call_count;
    call->call = function_node(function, vm->names.call, tree);
    call->actual = function_node(function, vm->names.actual_call, tree);
    call->rtn = function_node(function, vm->names.rtn, tree);
    call->call->call = call->actual->call = call->rtn->call = call;
    flow_connect(vm, call->call, call->actual, NULL);
    vector_push(vm, &function->calls, call);
    return call->call;
}

AstlFlowNode *astl_flow_call(AstlFunction *function, AstlTree *tree, const AstlCallInfo *info) {
    GUARD_OBJECT(function, vm_of(function), NULL);
    return add_call(function, tree, info);
}

AstlFlowNode *astl_call_return(const AstlFlowNode *call) {
    return call ? call->call->rtn : NULL;
}

void astl_call_handler(AstlFlowNode *call, AstlFlowNode *handler) {
    if (call)
        call->call->handler = handler;
}

AstlFunction *direct_callee(const Call *call) {
    const AstlOperand *callee = &call->info.callee;
    return callee->kind == ASTL_ADDRESS && !callee->is_indirect && callee->variable
               ? callee->variable->body
               : NULL;
}

AstlFunction *followed_callee(const Call *call) {
    return call->summary ? call->summary : direct_callee(call);
}

const AstlVariable *local_variable(AstlFunction *function, AstlObjectId object) {
    Map *index = &function->variables_by_object;
    /* Backwards, so that the first of several for one object stays. */
    for (size_t i = index->count ? 0 : function->variables.count; i-- > 0;) {
        AstlVariable *variable = function->variables.items[i];
        map_put(vm_of(function), index, variable->info.object, 0, variable);
    }
    return map_get(index, object, 0);
}

void functions_close(AstlVm *vm) {
    for (size_t i = 0; i < vm->graphs->functions.count; i++) {
        AstlFunction *function = vm->graphs->functions.items[i];
        vector_free(vm, &function->nodes);
        vector_free(vm, &function->calls);
        vector_free(vm, &function->variables);
        vector_free(vm, &function->parameters);
        map_free(vm, &function->variables_by_object);
    }
    vector_free(vm, &vm->graphs->functions);
    vector_free(vm, &vm->graphs->linked);
    vector_free(vm, &vm->graphs->summarised);
    map_free(vm, &vm->graphs->elsewhere);
    vector_free(vm, &vm->graphs->variables);
    map_free(vm, &vm->graphs->linked_variables);
}

int64_t call_id(const Call *call) {
    return call->id;
}
