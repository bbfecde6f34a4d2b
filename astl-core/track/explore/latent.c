#include "track/explore/latent.h"

#include "track/explore/events.h"

/* What a call has just returned is news. What stood in memory or in a parameter is not: the
   program may know it. */
static bool is_shared_data(const State *state, const Term *term) {
    for (size_t i = 0; term->kind == TERM_SYMBOL && i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->value == term && slot->is_vague && !is_plain_variable(slot->base))
            return true;
    }
    return term->kind == TERM_LOAD || (term->left && is_shared_data(state, term->left)) ||
           (term->right && is_shared_data(state, term->right));
}

/* As after an assertion. */
static bool is_only_way_on(const Shape *shape, const FlowNode *node, const FlowNode *to) {
    for (size_t i = 0; i < successor_count(node); i++)
        if (successor(node, i) && successor(node, i) != to &&
            shape->nodes[successor(node, i)->number].goes_on)
            return false;
    return true;
}

/* Each edge has a bit, which it shares only with edges far away. */
void note_assumption(State *state, const FlowNode *to, const Term *tested) {
    const Explorer *explorer = state->explorer;
    if (!state->domain->traits.counts_assumptions || !tested || !is_shared_data(state, tested) ||
        is_only_way_on(explorer->shape, explorer->node, to))
        return;
    uint32_t edge = explorer->shape->nodes[explorer->node->number].rank * 2 +
                    (successor(explorer->node, 0) != to);
    for (size_t i = 0; i < state->tracked.count; i++)
        state->tracked.items[i].assumptions |= 1U << edge % (sizeof(uint32_t) * CHAR_BIT);
}

void share_assumptions(State *waiting, State *state) {
    for (; state->domain->traits.counts_assumptions && waiting; waiting = waiting->next) {
        for (size_t i = 0; i < state->tracked.count; i++) {
            Tracked *own = &state->tracked.items[i], *other = tracked_with_id(waiting, own->id);
            if (other && other->state == own->state)
                own->assumptions = other->assumptions &= own->assumptions;
        }
    }
}

static bool lies_in_loop_test(const Tree *tree, const Tree *wanted, bool is_in_test) {
    if (tree == wanted)
        return is_in_test;
    bool tests_first = has_name(tree, "while") || has_name(tree, "for");
    bool tests_last = has_name(tree, "do");
    for (size_t i = 0; i < tree->arity; i++) {
        bool is_last = i + 1 == tree->arity;
        if (lies_in_loop_test(tree->children[i], wanted,
                              tests_first || tests_last ? is_last == tests_last : is_in_test))
            return true;
    }
    return false;
}

bool is_at_loop_test(const State *state) {
    const Explorer *explorer = state->explorer;
    NodeShape *shape = &explorer->shape->nodes[explorer->node->number];
    if (!shape->is_loop_test_known) {
        shape->is_loop_test_known = true;
        shape->is_loop_test =
            explorer->function->definition && explorer->node->tree &&
            lies_in_loop_test(explorer->function->definition, explorer->node->tree, false);
    }
    return shape->is_loop_test;
}

bool has_several_exits(const Shape *shape, const Loop *loop) {
    size_t count = 0;
    for (size_t rank = loop->first_rank; rank <= loop->last_rank; rank++) {
        for (size_t i = 0; i < successor_count(shape->ranked[rank]); i++) {
            const FlowNode *next = successor(shape->ranked[rank], i);
            count += next && !loop_contains(loop, shape->nodes[next->number].loop);
        }
    }
    return count > 1;
}

/* In a function with more loops than bits, some share one. */
static uint16_t loop_bit(const Loop *loop) {
    return (uint16_t)(1U << loop->number % (sizeof(uint16_t) * CHAR_BIT));
}

void note_loop_end(State *state, const Loop *loop) {
    const NodeShape *nodes = state->explorer->shape->nodes;
    for (size_t i = 0; i < state->tracked.count; i++) {
        Tracked *tracked = &state->tracked.items[i];
        if (tracked->input == NO_INPUT && tracked->origin &&
            !loop_contains(loop, nodes[tracked->origin->number].loop))
            tracked->loops_left |= loop_bit(loop);
    }
}

void note_disposal(const State *state, const Tracked *tracked) {
    Explorer *explorer = state->explorer;
    if (!explorer || !explorer->node || tracked->input != NO_INPUT || !tracked->origin ||
        !hears(explorer->tracker, EVENT_LOST, tracked))
        return;
    for (const Loop *loop = explorer->shape->nodes[explorer->node->number].loop; loop;
         loop = loop->outer)
        map_add(explorer->vm, &explorer->disposals, KEY(tracked->origin), loop_bit(loop));
}

bool has_missed_its_round(const State *state, const Tracked *tracked) {
    for (unsigned bit = 1; bit <= tracked->loops_left; bit <<= 1)
        if (tracked->loops_left & bit &&
            map_get(&state->explorer->disposals, KEY(tracked->origin), bit))
            return true;
    return false;
}
