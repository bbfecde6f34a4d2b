#include "language/tree/attribution.h"

#include "language/runtime/vm.h"
#include "language/tree/walk.h"

static void apply_to_hidden(void *walk, const Rule *rule) {
    walk_apply(walk, rule);
}

void run_attribution(AstlVm *vm, const RuleSet *set, Tree *root) {
    if (set->pre.all.count + set->post.all.count == 0)
        return;
    Walk walk;
    for (walk_start(&walk, vm, root); walk_next(&walk);) {
        const RuleIndex *index = walk.is_leaving ? &set->post : &set->pre;
        const Rules *rules = rules_for(index, walk.node);
        for (size_t i = 0; i < rules->count; i++)
            walk_apply(&walk, rules->items[i]);
        if (walk.node->disguise)
            walk_hidden(&walk, index, apply_to_hidden, &walk);
    }
}

Tree *tree_or_root(AstlVm *vm, Arguments arguments) {
    if (arguments.count)
        return argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    if (vm->root.type != TYPE_TREE)
        fail(vm, "'%s' was given no tree, and 'root' is %s", arguments.callee->native->name,
             type_phrase(vm->root.type));
    return vm->root.tree;
}

Value run_named_attribution(AstlVm *vm, Arguments arguments) {
    run_attribution(vm, arguments.callee->data, tree_or_root(vm, arguments));
    return NULL_VALUE;
}
