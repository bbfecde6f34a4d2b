#include "language/tree/walk.h"

#include "language/tree/stats.h"

void walk_start(Walk *walk, AstlVm *vm, Tree *root) {
    *walk = (Walk){.vm = vm, .root = hold(root), .outer_ancestry = vm->ancestry, .start = root};
    vm->ancestry = &walk->ancestry;
}

Walk walk_copy(const Walk *walk) {
    Walk copy = {.vm = walk->vm, .root = walk->root, .node = walk->node};
    for (size_t i = 0; i < walk->positions.count; i++) {
        vector_push(walk->vm, &copy.ancestry, walk->ancestry.items[i]);
        vector_push(walk->vm, &copy.positions, walk->positions.items[i]);
    }
    return copy;
}

void walk_free_copy(Walk *copy) {
    vector_free(copy->vm, &copy->ancestry);
    vector_free(copy->vm, &copy->positions);
}

void walk_start_at(Walk *walk, const Walk *outer) {
    Walk place = walk_copy(outer);
    walk_start(walk, outer->vm, outer->root);
    walk->ancestry = place.ancestry;
    walk->positions = place.positions;
    walk->start = outer->node;
    walk->floor = outer->positions.count;
}

static bool finish(Walk *walk) {
    walk->vm->ancestry = walk->outer_ancestry;
    drop(walk->vm, walk->root);
    walk_free_copy(walk);
    return false;
}

/* Enters the innermost ancestor's next operator node, or leaves that ancestor. */
static void go_on(Walk *walk, uint32_t position) {
    Tree *parent = vector_last(&walk->ancestry);
    while (position < parent->arity && parent->children[position]->is_token)
        position++;
    walk->is_leaving = position >= parent->arity;
    if (walk->is_leaving) {
        walk->node = vector_pop(&walk->ancestry);
        walk->positions.count--;
    } else {
        walk->node = hold(parent->children[position]);
        vector_last(&walk->positions) = position;
    }
}

bool walk_next(Walk *walk) {
    if (!walk->node) {
        walk->node = walk->start->is_token ? NULL : hold(walk->start);
        return walk->node || finish(walk);
    }
    if (!walk->is_leaving) {
        vector_push(walk->vm, &walk->ancestry, walk->node);
        vector_push(walk->vm, &walk->positions, 0);
        for (size_t i = 1; i < walk->node->arity && i < 8; i++)
            __builtin_prefetch(walk->node->children[i]);
        go_on(walk, 0);
        return true;
    }
    drop(walk->vm, walk->node);
    if (walk->positions.count == walk->floor)
        return finish(walk);
    go_on(walk, vector_last(&walk->positions) + 1);
    return true;
}

void walk_skip(Walk *walk) {
    walk->is_leaving = true;
}

void walk_apply(const Walk *walk, const Rule *rule) {
    Value arguments[] = {object_value(walk->node), object_value(walk->root)};
    release(walk->vm, run_booked(walk->vm, rule, NULL, arguments));
}

void walk_hidden(Walk *walk, const RuleIndex *index, void (*apply)(void *, const Rule *),
                 void *data) {
    Tree *host = walk->node;
    const Trees *hidden = walk->vm->hooks.hidden_nodes(walk->vm, host);
    if (!hidden)
        return;
    vector_push(walk->vm, &walk->ancestry, host);
    vector_push(walk->vm, &walk->positions, 0);
    for (size_t i = 0; i < hidden->count; i++) {
        walk->node = hidden->items[i];
        const Rules *rules = rules_for(index, walk->node);
        for (size_t k = 0; k < rules->count; k++)
            if (rules->items[k]->is_quoted)
                apply(data, rules->items[k]);
    }
    walk->node = vector_pop(&walk->ancestry);
    walk->positions.count--;
}
