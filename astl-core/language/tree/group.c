#include "language/tree/group.h"

#include "language/runtime/vm.h"

/* A walk that leaves its tree as it is, and builds a changed one that shares all the rest. */
typedef struct Rebuilder {
    Walk *walk;
    Trees copies; /* for each open node, its changed copy or NULL */
    Tree *result;
} Rebuilder;

/* On leaving a node: the node with the changes below it. */
static Tree *take_rebuilt(Rebuilder *rebuilder) {
    Tree *copy = rebuilder->copies.count ? vector_pop(&rebuilder->copies) : NULL;
    return copy ? copy : hold(rebuilder->walk->node);
}

/* Takes `tree`, to stand for the walk's node. */
static void put_rebuilt(Rebuilder *rebuilder, Tree *tree) {
    const Walk *walk = rebuilder->walk;
    if (rebuilder->copies.count == 0) {
        rebuilder->result = tree;
        vector_free(walk->vm, &rebuilder->copies);
    } else if (tree == walk->node) {
        drop(walk->vm, tree);
    } else {
        Tree **parent = &vector_last(&rebuilder->copies);
        if (!*parent)
            *parent = clone_node(walk->vm, vector_last(&walk->ancestry));
        set_child(walk->vm, *parent, vector_last(&walk->positions), tree);
    }
}

/* An open node's match. */
typedef struct Pending {
    Tree *replacement; /* or NULL */
    size_t first_change;
} Pending;

typedef struct Group {
    Rewrite inner;
    Rewrite *outer;
    const RuleSet *set;
    const List *closures;
    bool *has_matched; /* by rank */
    Rebuilder rebuilder;
    VECTOR(Pending) pending;
    Map changed; /* what each node has become; both are held */
    ObjectVector held;
} Group;

/* Rules see the code as it was, so what a replacement keeps of it lacks the changes further down.
 */
static Tree *with_changes_below(const Group *group, Tree *replacement) {
    if (replacement->is_token)
        return hold(replacement);
    Walk walk;
    Rebuilder rebuilder = {.walk = &walk};
    for (walk_start(&walk, group->inner.walk.vm, replacement); walk_next(&walk);) {
        Tree *changed = map_get(&group->changed, KEY(walk.node), 0);
        if (walk.is_leaving) {
            put_rebuilt(&rebuilder, take_rebuilt(&rebuilder));
        } else if (changed) {
            put_rebuilt(&rebuilder, hold(changed));
            walk_skip(&walk);
        } else {
            vector_push(walk.vm, &rebuilder.copies, NULL);
        }
    }
    return rebuilder.result;
}

static void remember(Group *group, Tree *tree) {
    const Walk *walk = &group->inner.walk;
    if (tree == walk->node)
        return;
    vector_push(walk->vm, &group->held, hold(walk->node));
    vector_push(walk->vm, &group->held, hold(tree));
    map_put(walk->vm, &group->changed, KEY(walk->node), 0, tree);
}

static void keep(Rewrite *rewrite, Tree *replacement) {
    Group *group = rewrite->data;
    vector_last(&group->pending).replacement = hold(replacement);
    group->has_matched[rewrite->rule->rank] = true;
}

static void try_rules(Group *group) {
    Rewrite *inner = &group->inner;
    AstlVm *vm = inner->walk.vm;
    const Rules *rules =
        rules_for(inner->walk.is_leaving ? &group->set->post : &group->set->pre, inner->walk.node);
    Value arguments[] = {object_value(inner->walk.node), object_value(inner->walk.root)};
    for (size_t i = 0; i < rules->count && !vector_last(&group->pending).replacement; i++) {
        inner->rule = rules->items[i];
        release(vm, call_function(vm, group->closures->items[inner->rule->rank].function, arguments,
                                  COUNT_OF(arguments)));
    }
}

void forget_changes(Rewrite *rewrite, size_t first) {
    while (rewrite->changes.count > first) {
        Change change = vector_pop(&rewrite->changes);
        drop(rewrite->walk.vm, change.replacement);
        walk_free_copy(&change.place);
    }
    if (first == 0)
        vector_free(rewrite->walk.vm, &rewrite->changes);
}

static void leave_node(Group *group) {
    const Walk *walk = &group->inner.walk;
    Pending match = vector_pop(&group->pending);
    Tree *tree = take_rebuilt(&group->rebuilder);
    remember(group, tree);
    if (match.replacement) {
        drop(walk->vm, tree);
        tree = with_changes_below(group, match.replacement);
        drop(walk->vm, match.replacement);
        remember(group, tree);
        forget_changes(group->outer, match.first_change);
        vector_push(walk->vm, &group->outer->changes, (Change){walk_copy(walk), hold(tree)});
    }
    put_rebuilt(&group->rebuilder, tree);
}

static void run_rules_below(Group *group) {
    Walk *walk = &group->inner.walk;
    for (walk_start_at(walk, &group->outer->walk); walk_next(walk);) {
        if (!walk->is_leaving) {
            vector_push(walk->vm, &group->rebuilder.copies, NULL);
            vector_push(walk->vm, &group->pending, (Pending){NULL, group->outer->changes.count});
        }
        if (group->pending.count > 1)
            try_rules(group);
        if (walk->is_leaving)
            leave_node(group);
    }
}

static bool all_have_matched(const Group *group, const RuleIndex *index) {
    for (size_t i = 0; i < index->all.count; i++)
        if (!index->all.items[i]->is_optional && !group->has_matched[index->all.items[i]->rank])
            return false;
    return true;
}

static Value run_group(AstlVm *vm, Arguments arguments) {
    Group group = {.inner = {.replace = keep, .data = &group},
                   .outer = vm->rewrite,
                   .set = arguments.callee->data,
                   .closures = arguments.values[0].list,
                   .rebuilder.walk = &group.inner.walk};
    group.has_matched = mem_zeroed(vm, group.closures->count);
    vm->rewrite = &group.inner;
    run_rules_below(&group);
    vm->rewrite = group.outer;
    Value result = object_value(group.rebuilder.result);
    if (!group.outer->changes.count || !all_have_matched(&group, &group.set->pre) ||
        !all_have_matched(&group, &group.set->post))
        assign(vm, &result, NULL_VALUE);
    drop_all(vm, &group.held);
    vector_free(vm, &group.pending);
    map_free(vm, &group.changed);
    mem_free(vm, group.has_matched, group.closures->count);
    return result;
}

const Native group_native = {"rules", run_group, 1, 1};
