/* The variables and functions of a unit file, as the host gave them: calls are not yet linked. */
#include "flow/graph.h"
#include "flow/unit/archive.h"
#include "language/runtime/vm.h"

#include <limits.h>

static AstlVariable *transfer_variable_name(Archive *archive, const AstlVariable *variable) {
    return key_pointer(transfer_known(archive, VARIABLES, KEY(variable)));
}

static AstlOperand transfer_operand(Archive *archive, AstlOperand operand) {
    operand.kind = (uint8_t)transfer_index(archive, operand.kind, ASTL_ADDRESS + 1);
    operand.variable = transfer_variable_name(archive, operand.variable);
    operand.written = transfer_tree(archive, operand.written);
    operand.offset = transfer_signed(archive, operand.offset);
    operand.size = (uint32_t)transfer_number(archive, operand.size);
    operand.is_indirect = transfer_flag(archive, operand.is_indirect);
    operand.is_volatile = transfer_flag(archive, operand.is_volatile);
    operand.is_aggregate = transfer_flag(archive, operand.is_aggregate);
    operand.first_bit = (uint8_t)transfer_index(archive, operand.first_bit, CHAR_BIT);
    operand.bit_count = (uint8_t)transfer_number(archive, operand.bit_count);
    operand.is_number = archive->format >= 2 && transfer_flag(archive, operand.is_number);
    return operand;
}

static AstlStep transfer_step(Archive *archive, AstlStep step) {
    step.kind = (uint8_t)transfer_number(archive, step.kind);
    step.target = transfer_operand(archive, step.target);
    step.left = transfer_operand(archive, step.left);
    step.right = transfer_operand(archive, step.right);
    step.written = transfer_tree(archive, step.written);
    step.bits = (uint8_t)transfer_number(archive, step.bits);
    step.is_signed = transfer_flag(archive, step.is_signed);
    step.is_pointer = transfer_flag(archive, step.is_pointer);
    step.variant = (uint16_t)transfer_number(archive, step.variant);
    return step;
}

static AstlCallInfo transfer_call(Archive *archive, AstlCallInfo info) {
    info.callee = transfer_operand(archive, info.callee);
    info.result = transfer_operand(archive, info.result);
    info.argument_count = transfer_count(archive, info.argument_count);
    AstlOperand *arguments =
        transferred_array(archive, info.arguments, info.argument_count, sizeof *arguments);
    for (size_t i = 0; i < info.argument_count; i++)
        arguments[i] = transfer_operand(archive, arguments[i]);
    info.arguments = arguments;
    info.never_returns = transfer_flag(archive, info.never_returns);
    info.is_pure = transfer_flag(archive, info.is_pure);
    info.is_const = transfer_flag(archive, info.is_const);
    info.returns_twice = transfer_flag(archive, info.returns_twice);
    info.throws = transfer_flag(archive, info.throws);
    info.never_throws = transfer_flag(archive, info.never_throws);
    return info;
}

static AstlVariableInfo transfer_variable(Archive *archive, AstlVariableInfo info) {
    info.name = transfer_text(archive, info.name);
    info.link_name = transfer_text(archive, info.link_name);
    info.object = transfer_id(archive, OBJECTS, info.object);
    info.storage = (AstlStorage)transfer_index(archive, info.storage, ASTL_LITERAL + 1);
    info.size = (uint32_t)transfer_number(archive, info.size);
    info.is_function = transfer_flag(archive, info.is_function);
    info.is_aggregate = transfer_flag(archive, info.is_aggregate);
    info.is_read_only = transfer_flag(archive, info.is_read_only);
    info.is_addressed = transfer_flag(archive, info.is_addressed);
    info.has_initial_value = transfer_flag(archive, info.has_initial_value);
    info.is_number = archive->format >= 2 && transfer_flag(archive, info.is_number);
    return info;
}

/* `variables` is NULL when reading. */
static void transfer_variables(Archive *archive, AstlFunction *owner,
                               AstlVariable *const *variables, size_t count) {
    count = transfer_count(archive, variables ? count : 0);
    for (size_t i = 0; i < count; i++) {
        AstlVariableInfo info =
            transfer_variable(archive, variables ? variables[i]->info : (AstlVariableInfo){0});
        introduce(archive, VARIABLES,
                  KEY(variables ? variables[i] : add_variable(archive->source, owner, &info)));
    }
}

/* If an earlier unit has defined the variable too, the first definition holds. */
static void transfer_initial_values(Archive *archive, AstlVariable *variable) {
    AstlVm *vm = archive->vm;
    InitialValue *first = archive->is_reading ? NULL : variable->initial_values;
    for (InitialValue **part = &first; transfer_flag(archive, *part); part = &(*part)->next) {
        if (!*part)
            *part = ARENA_NEW(vm, lasting_arena(vm), InitialValue);
        (*part)->offset = transfer_signed(archive, (*part)->offset);
        (*part)->size = (uint32_t)transfer_number(archive, (*part)->size);
        (*part)->value = transfer_operand(archive, (*part)->value);
    }
    if (!variable->initial_values)
        variable->initial_values = first;
}

typedef enum NodeShape { PLAIN_NODE, UNWIND_NODE, CALL_NODES, NODE_SHAPES } NodeShape;

/* Returns how many nodes that made. `node` is NULL when reading. */
static size_t transfer_new_node(Archive *archive, AstlFunction *function, const FlowNode *node) {
    NodeShape shape = node && node->call ? CALL_NODES : PLAIN_NODE;
    shape = transfer_index(archive, node && node == function->unwind ? UNWIND_NODE : shape,
                           NODE_SHAPES);
    Tree *tree = transfer_tree(archive, node ? node->tree : NULL);
    if (shape == CALL_NODES) {
        AstlCallInfo info =
            transfer_call(archive, node && node->call ? node->call->info : (AstlCallInfo){0});
        if (!node)
            add_call(function, tree, &info);
        return 3;
    }
    String *type = transfer_string(archive, node ? node->type : NULL);
    if (!type || (!node && shape == UNWIND_NODE && function->unwind))
        archive_fail(archive);
    if (!node && shape == UNWIND_NODE)
        unwind_node(function);
    else if (!node)
        function_node(function, type, tree);
    return 1;
}

static FlowNode *transfer_node_name(Archive *archive, const AstlFunction *function,
                                    const FlowNode *node) {
    if (node && node->function != function)
        archive_fail(archive);
    size_t number = transfer_index(archive, node ? node->number : 0, function->nodes.count);
    return function->nodes.items[number];
}

static void transfer_edges(Archive *archive, FlowNode *node) {
    /* A `call` node comes with its edge. */
    size_t first = node->call && node == node->call->call;
    /* A lone function has been linked, and those edges stay behind. */
    bool leads_out = node == node->function->exit || (node->call && node == node->call->actual);
    size_t count =
        first +
        transfer_count(archive, leads_out && archive->omits_trees ? 0 : node->edge_count - first);
    for (size_t i = first; i < count; i++) {
        Edge edge = archive->is_reading ? (Edge){0} : node->edges[i];
        edge.to = transfer_node_name(archive, node->function, edge.to);
        edge.label = transfer_string(archive, edge.label);
        if (archive->is_reading)
            flow_connect(archive->vm, node, edge.to, edge.label);
    }
    if (first && transfer_flag(archive, node->call->handler))
        node->call->handler = transfer_node_name(archive, node->function, node->call->handler);
}

static void transfer_work(Archive *archive, FlowNode *node) {
    AstlVm *vm = archive->vm;
    node->step_count = transfer_count(archive, node->step_count);
    AstlStep *steps = transferred_array(archive, node->steps, node->step_count, sizeof *steps);
    for (size_t i = 0; i < node->step_count; i++)
        steps[i] = transfer_step(archive, steps[i]);
    node->steps = steps;
    for (CaseRange **range = &node->cases; transfer_flag(archive, *range);
         range = &(*range)->next) {
        if (!*range)
            *range = ARENA_NEW(vm, lasting_arena(vm), CaseRange);
        (*range)->label = transfer_string(archive, (*range)->label);
        (*range)->low = transfer_signed(archive, (*range)->low);
        (*range)->high = transfer_signed(archive, (*range)->high);
    }
}

static void transfer_body(Archive *archive, AstlFunction *function) {
    enum { ENTRY_AND_EXIT = 2 };
    size_t count = transfer_count(archive, function->nodes.count);
    for (size_t i = ENTRY_AND_EXIT; i < count;)
        i += transfer_new_node(archive, function,
                               archive->is_reading ? NULL : function->nodes.items[i]);
    for (size_t i = 0; i < function->nodes.count; i++) {
        transfer_edges(archive, function->nodes.items[i]);
        transfer_work(archive, function->nodes.items[i]);
    }
}

static AstlFunction *transfer_function(Archive *archive, AstlFunction *function) {
    AstlVariable *symbol = transfer_variable_name(archive, function ? function->symbol : NULL);
    Tree *definition = transfer_tree(archive, function ? function->definition : NULL);
    if (!symbol)
        archive_fail(archive);
    if (!function)
        function = add_function(archive->source, symbol, definition);
    transfer_variables(archive, function, function->variables.items, function->variables.count);
    return function;
}

AstlFunction *transfer_lone_function(Archive *archive, AstlFunction *function) {
    function = transfer_function(archive, function);
    transfer_body(archive, function);
    return function;
}

/* A build may hold several programs that each define `helper`. Units share the symbol of a name, so
   a call of the unit's own function gets a symbol that no other unit can give a body. */
static void bind_own_calls(AstlVm *vm, size_t first) {
    Map own = {0};
    for (size_t i = first; i < vm->graphs->functions.count; i++)
        map_put(vm, &own, KEY(vm->graphs->functions.items[i]->symbol), 0,
                vm->graphs->functions.items[i]);
    Map bound = {0};
    for (size_t i = 0; i < first; i++) {
        const AstlVariable *shared = vm->graphs->functions.items[i]->symbol;
        AstlFunction *function = map_get(&own, KEY(shared), 0);
        if (!function)
            continue;
        AstlVariable *alias = arena_copy(vm, lasting_arena(vm), shared, sizeof *shared);
        alias->source = function->source;
        alias->body = function;
        map_put(vm, &bound, KEY(shared), 0, alias);
    }
    for (size_t i = first; i < vm->graphs->functions.count; i++) {
        const AstlFunction *caller = vm->graphs->functions.items[i];
        for (size_t k = 0; k < caller->calls.count; k++) {
            AstlOperand *callee = &caller->calls.items[k]->info.callee;
            AstlVariable *alias = map_get(&bound, KEY(callee->variable), 0);
            callee->variable = alias ? alias : callee->variable;
        }
    }
    map_free(vm, &own);
    map_free(vm, &bound);
}

/* A nested function uses another's variables, so all variables come before any body. */
void transfer_graph(Archive *archive) {
    AstlVm *vm = archive->vm;
    bool is_reading = archive->is_reading;
    transfer_variables(archive, NULL, is_reading ? NULL : vm->graphs->variables.items,
                       vm->graphs->variables.count);
    size_t first = is_reading ? vm->graphs->functions.count : 0;
    size_t count = transfer_count(archive, vm->graphs->functions.count - first);
    for (size_t i = 0; i < count; i++)
        transfer_function(archive, is_reading ? NULL : vm->graphs->functions.items[i]);
    for (size_t i = 0; i < archive->known[VARIABLES].things.count; i++)
        transfer_initial_values(archive, key_pointer(archive->known[VARIABLES].things.items[i]));
    for (size_t i = 0; i < count; i++)
        transfer_body(archive, vm->graphs->functions.items[first + i]);
    if (is_reading)
        bind_own_calls(vm, first);
}
