#include "language/tree/transform.h"

#include "language/runtime/convert.h"
#include "language/runtime/vm.h"
#include "language/tree/attribution.h"
#include "language/tree/group.h"

void replace_match(AstlVm *vm, Value replacement) {
    Rewrite *rewrite = vm->rewrite;
    Tree *tree = to_tree(vm, replacement);
    /* A new node stands where the old one stood, for `location` and for findings. */
    if (!tree->source) {
        tree->source = rewrite->walk.node->source;
        tree->origin.site = rewrite->walk.node->origin.site;
    }
    rewrite->replace(rewrite, tree);
    drop(vm, tree);
}

static const Rules *candidates(const RuleSet *set, const Walk *walk) {
    return rules_for(walk->is_leaving ? &set->post : &set->pre, walk->node);
}

static void try_rule(Rewrite *rewrite, const Rule *rule) {
    AstlVm *vm = rewrite->walk.vm;
    Rewrite *outer = vm->rewrite;
    forget_changes(rewrite, 0);
    vm->rewrite = rewrite;
    rewrite->rule = rule;
    vm->hooks.begin_rewrite(vm);
    walk_apply(&rewrite->walk, rule);
    vm->rewrite = outer;
}

static void keep_replacement(Rewrite *rewrite, Tree *replacement) {
    rewrite->kept = hold(replacement);
}

typedef struct Search {
    Rewrite rewrite;
    void (*replace)(Rewrite *, Tree *);
} Search;

/* `replace` waits for the rule's second block, which may still give the replacement attributes. */
static void offer_match(void *data, const Rule *rule) {
    Search *search = data;
    Rewrite *rewrite = &search->rewrite;
    rewrite->kept = NULL;
    try_rule(rewrite, rule);
    if (rewrite->kept &&
        !rewrite->walk.vm->hooks.is_written_as(rewrite->walk.vm, rewrite->walk.node, rewrite->kept))
        search->replace(rewrite, rewrite->kept);
    drop(rewrite->walk.vm, rewrite->kept);
}

/* A hidden node has a text to patch, but no place in the tree. */
void for_each_match(AstlVm *vm, const RuleSet *set, Tree *root, void (*replace)(Rewrite *, Tree *),
                    void *data, bool takes_hidden) {
    Search search = {{.replace = keep_replacement, .data = data}, replace};
    Walk *walk = &search.rewrite.walk;
    for (walk_start(walk, vm, root); walk_next(walk);) {
        const Rules *rules = candidates(set, walk);
        for (size_t i = 0; i < rules->count; i++)
            offer_match(&search, rules->items[i]);
        if (takes_hidden && walk->node->disguise)
            walk_hidden(walk, walk->is_leaving ? &set->post : &set->pre, offer_match, &search);
    }
    forget_changes(&search.rewrite, 0);
}

/* A rule may have shortened the parent with copy(). */
void set_child(AstlVm *vm, Tree *parent, size_t position, Tree *child) {
    if (position >= parent->arity)
        fail(vm, "the node to replace is no longer in its tree");
    Tree *old = parent->children[position];
    parent->children[position] = child;
    vm->hooks.note_change(vm, parent);
    drop(vm, old);
}

/* The walk's tree with the current node replaced. It shares all that is off the path to it. */
static Tree *with_replacement(const Walk *walk, Tree *replacement) {
    Tree *tree = hold(replacement);
    for (size_t depth = walk->positions.count; depth-- > 0;) {
        Tree *parent = clone_node(walk->vm, walk->ancestry.items[depth]);
        set_child(walk->vm, parent, walk->positions.items[depth], tree);
        tree = parent;
    }
    return tree;
}

static void add_clone(Rewrite *rewrite, Tree *replacement) {
    AstlVm *vm = rewrite->walk.vm;
    Tree *variant = with_replacement(&rewrite->walk, replacement);
    list_push(vm, rewrite->data, object_value(clone_tree(vm, variant)));
    drop(vm, variant);
}

Value run_generating_rules(AstlVm *vm, Arguments arguments) {
    List *clones = list_new(vm);
    for_each_match(vm, arguments.callee->data, tree_or_root(vm, arguments), add_clone, clones,
                   false);
    return object_value(clones);
}

static void replace_in_place(Rewrite *rewrite, Tree *replacement) {
    const Walk *walk = &rewrite->walk;
    /* A replacement that holds an ancestor, and so the parent, would close a cycle. */
    bool is_cyclic = tree_contains(walk->vm, replacement, vector_last(&walk->ancestry));
    Tree *child = is_cyclic ? clone_tree(walk->vm, replacement) : hold(replacement);
    set_child(walk->vm, vector_last(&walk->ancestry), vector_last(&walk->positions), child);
    ++*(int64_t *)rewrite->data;
}

Value run_inplace_rules(AstlVm *vm, Arguments arguments) {
    int64_t count = 0;
    size_t touched_depth = 0; /* the open nodes less deep than this have a replacement below */
    Rewrite rewrite = {.replace = replace_in_place, .data = &count};
    Walk *walk = &rewrite.walk;
    for (walk_start(walk, vm, tree_or_root(vm, arguments)); walk_next(walk);) {
        size_t depth = walk->positions.count;
        bool is_touched = walk->is_leaving && depth < touched_depth;
        touched_depth = min_size(touched_depth, depth);
        const Rules *rules = candidates(arguments.callee->data, walk);
        int64_t before = count;
        for (size_t i = 0; depth > 0 && !is_touched && count == before && i < rules->count; i++)
            try_rule(&rewrite, rules->items[i]);
        if (count != before) {
            touched_depth = depth;
            walk_skip(walk);
        }
    }
    forget_changes(&rewrite, 0);
    return integer_value(count);
}
