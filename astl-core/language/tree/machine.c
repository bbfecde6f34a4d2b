#include "language/tree/machine.h"

#include "language/tree/stats.h"
#include "language/tree/walk.h"

Instance *instance_new(MachineRun *run, const Machine *machine, FlowNode *node) {
    AstlVm *vm = run->vm;
    Instance *instance = blank_instance(vm, machine, list_new(vm));
    for (size_t i = 0; i < machine->shared_count; i++)
        list_push(vm, instance->shared, NULL_VALUE);
    Activation *outer = vm->activation;
    Activation activation = {
        .run = run, .instance = instance, .node = node, .label = vm->names.empty};
    vm->activation = &activation;
    for (size_t i = 0; i < machine->first_value_count; i++) {
        FirstValue first = machine->first_values[i];
        Value value = run_code(vm, first.code, instance, NULL);
        assign(vm, &(first.is_shared ? instance->shared->items : instance->privates)[first.index],
               value);
    }
    vm->activation = outer;
    return instance;
}

static void make_instance_own(AstlVm *vm, Instance **place) {
    Instance *original = *place;
    if (original->header.references == 1 || original->machine->private_count == 0)
        return;
    *place = blank_instance(vm, original->machine, hold(original->shared));
    for (size_t i = 0; i < original->machine->private_count; i++)
        (*place)->privates[i] = retain(original->privates[i]);
    drop(vm, original);
}

/* The parents are pinned, so that a rule that rewrites the tree cannot free them. */
static void find_parents(MachineRun *run) {
    Walk walk;
    for (walk_start(&walk, run->vm, run->root); walk_next(&walk);) {
        if (!walk.is_leaving && walk.positions.count && !map_get(&run->parents, KEY(walk.node), 0))
            map_put(run->vm, &run->parents, KEY(pin(run->vm, hold(walk.node))), 0,
                    pin(run->vm, hold(vector_last(&walk.ancestry))));
    }
}

static void find_ancestors(MachineRun *run, const Tree *tree) {
    if (run->parents.count == 0)
        find_parents(run);
    Trees *path = &run->ancestry;
    size_t depth = 0;
    for (const Tree *above = tree; (above = map_get(&run->parents, KEY(above), 0));)
        depth++;
    vector_reserve(run->vm, path, depth);
    path->count = depth;
    while (depth > 0)
        tree = path->items[--depth] = map_get(&run->parents, KEY(tree), 0);
}

bool has_rules_at(const AstlVm *vm, const RuleIndex *index, const FlowNode *node) {
    const Rules *rules = rules_for(index, flow_tree(vm, node));
    for (size_t i = 0; i < rules->count; i++)
        if (applies_at(rules->items[i], node))
            return true;
    return false;
}

void run_rule(Activation *activation, const Rule *rule) {
    AstlVm *vm = activation->run->vm;
    Activation *outer = vm->activation;
    Tree *tree = hold(flow_tree(vm, activation->node));
    vm->activation = activation;
    if (rule->has_contexts)
        find_ancestors(activation->run, tree);
    make_instance_own(vm, &activation->instance);
    run_booked(vm, rule, activation->instance, (Value[]){object_value(tree)});
    vm->activation = outer;
    drop(vm, tree);
}

void run_rules(Activation *activation, const RuleIndex *index) {
    const AstlVm *vm = activation->run->vm;
    const Tree *tree = flow_tree(vm, activation->node);
    const Rules *rules = rules_for(index, tree);
    activation->run->steps += !activation->tracking;
    /* In a plain machine, a condition runs for its effects whatever the state. */
    uint64_t states = activation->tracking ? state_bit(activation->state) : UINT64_MAX;
    for (size_t i = 0; i < rules->count && !activation->stop && !activation->is_created; i++) {
        const Rule *rule = rules->items[i];
        if ((rule->states & states) && applies_at(rule, activation->node))
            run_rule(activation, rule);
    }
}

Activation *require_activation(AstlVm *vm, const char *name) {
    if (!vm->activation)
        fail(vm, "'%s' can be used only while a state machine runs", name);
    return vm->activation;
}
