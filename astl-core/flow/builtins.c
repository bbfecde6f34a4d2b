/* The builtins on flow graphs and machines. */

#include "flow/graph.h"
#include "flow/traversal.h"
#include "language/runtime/convert.h"
#include "language/runtime/vm.h"
#include "language/tree/attribution.h"
#include "language/tree/machine.h"

static Value builtin_cfg_node(AstlVm *vm, Arguments arguments) {
    Value first = arguments.values[0];
    if (arguments.count == 1 && first.type == TYPE_TREE)
        return object_value(flow_node_new(vm, vm->names.empty, first.tree));
    Tree *tree = arguments.count > 1 ? argument_of_type(vm, arguments, 1, TYPE_TREE).tree : NULL;
    String *type = intern_string(vm, to_string(vm, first));
    FlowNode *node = flow_node_new(vm, type, tree);
    drop(vm, type);
    return object_value(node);
}

static Value builtin_cfg_connect(AstlVm *vm, Arguments arguments) {
    FlowNode *from = argument_of_type(vm, arguments, 0, TYPE_FLOW_NODE).node;
    FlowNode *to = argument_of_type(vm, arguments, 1, TYPE_FLOW_NODE).node;
    String *label =
        arguments.count > 2 ? intern_string(vm, to_string(vm, arguments.values[2])) : NULL;
    flow_connect(vm, from, to, label && label->length ? label : NULL);
    drop(vm, label);
    return NULL_VALUE;
}

static Value builtin_cfg_type(AstlVm *vm, Arguments arguments) {
    return object_value(hold(argument_of_type(vm, arguments, 0, TYPE_FLOW_NODE).node->type));
}

const Native reserved_flow_builtins[] = {
    {"cfg_node", builtin_cfg_node, 1, 2},
    {"cfg_connect", builtin_cfg_connect, 2, 3},
    {"cfg_type", builtin_cfg_type, 1, 1},
    {0},
};

static void run_regular_attribution(AstlVm *vm, Tree *root) {
    run_attribution(vm, &vm->program.attribution, root);
}

/* Functions that the rules call see the same `root` as the rules. */
static Value run_with_root(AstlVm *vm, Arguments arguments, void (*run)(AstlVm *, Tree *)) {
    Tree *tree = tree_or_root(vm, arguments);
    Value outer = vm->root;
    vm->root = object_value(hold(tree));
    link_graph(vm, tree);
    run(vm, tree);
    assign(vm, &vm->root, outer);
    return NULL_VALUE;
}

static Value builtin_run_attribution_rules(AstlVm *vm, Arguments arguments) {
    return run_with_root(vm, arguments, run_regular_attribution);
}

static Value builtin_run_state_machines(AstlVm *vm, Arguments arguments) {
    return run_with_root(vm, arguments, run_machines);
}

static Value builtin_end_path(AstlVm *vm, Arguments arguments) {
    (void)arguments;
    require_activation(vm, "end_path")->ends_path = true;
    return NULL_VALUE;
}

const Native flow_builtins[] = {
    {"run_attribution_rules", builtin_run_attribution_rules, 0, 1},
    {"run_state_machines", builtin_run_state_machines, 0, 1},
    {"end_path", builtin_end_path, 0, 0},
    {0},
};
