#include "track/explore/branch.h"

#include "language/runtime/reflection.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/explore/events.h"
#include "track/explore/latent.h"
#include "track/explore/liveness.h"

#include <string.h>

static bool depends_on_loop(const State *state, const Tracked *tracked, const Loop *loop) {
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->value == tracked->value && is_local_address(slot->base) &&
            !loop_writes(state->explorer->shape, loop, slot->base->variable))
            return false;
    }
    return true;
}

/* How often a loop runs, and whether a search finds something, the program often knows and we do
   not. An instance that the loop could have changed is there only by our guess. */
void mark_guesses(State *state, const Loop *loop) {
    for (size_t i = 0; loop && i < state->tracked.count; i++)
        if (depends_on_loop(state, &state->tracked.items[i], loop))
            state->tracked.items[i].is_guess = state->tracked.items[i].is_in_loop = true;
}

/* The outermost, or NULL. */
static const Loop *loop_left(const State *state, const FlowNode *from, const FlowNode *to) {
    const NodeShape *nodes = state->explorer->shape->nodes;
    const Loop *left = NULL;
    for (const Loop *loop = nodes[from->number].loop;
         loop && !loop_contains(loop, nodes[to->number].loop); loop = loop->outer)
        left = loop;
    return left;
}

/* Two names for one value would need two instances in step, so both are let go. */
static void let_go_of_equals(State *state, const Term *tested) {
    const Term *equality = tested->kind == TERM_TEST ? tested->left : tested;
    if (!is_operation(equality, OPERATION_EQUAL) ||
        range_of(state, equality) != ranges_of(state)->one)
        return;
    if (find_tracked(state, equality->left))
        escape(state, equality->left);
    if (find_tracked(state, equality->right))
        escape(state, equality->right);
}

static bool rests_on_asm(const Term *term) {
    while (term->left)
        term = term->left;
    return term->is_from_asm;
}

static void learn_from_branch(State *state, const FlowNode *node, Edge edge, const Term *tested) {
    Explorer *explorer = state->explorer;
    const Loop *left = loop_left(state, node, edge.to);
    mark_guesses(state, left);
    if (left && state->tracked.count && is_at_loop_test(state))
        note_loop_end(state, left);
    else if (state->tracked.count)
        note_assumption(state, edge.to, tested);
    /* A switch on an enum has a case for each value that can occur. */
    bool is_unlisted = node->cases && edge.label == symbol(explorer->vm, "default") &&
                       strcmp(tree_type(explorer->vm, node->tree).kind, "enum") == 0;
    for (size_t i = 0; i < state->tracked.count; i++) {
        Tracked *tracked = &state->tracked.items[i];
        tracked->is_guess |= is_unlisted;
        tracked->choices += tracked->choices < UINT8_MAX;
    }
    state->has_chosen = true;
    state->has_chosen_by_input |= tested && (tested->is_from_entry || rests_on_asm(tested));
    if (tested && tested->kind == TERM_TEST && tested->left->compared_as &&
        !find_tracked(state, tested->left)) {
        offer(state, EVENT_COMPARE, tested->left, node->tree, tested->left->compared_as);
        Tracked *created = find_tracked(state, tested->left);
        if (created)
            created->signs = 0;
        /* That a search comes to the end of its list is an assumption too. */
        if (created && left && state->domain->traits.counts_assumptions &&
            has_several_exits(explorer->shape, left) && is_at_loop_test(state))
            created->assumptions = 1;
    }
    if (state->tracked.count == 0)
        return;
    const Trail *before = state->trail;
    raise_comparisons(state, node->tree);
    if (edge.label && state->trail == before)
        state->trail = trail_add(explorer->vm, &explorer->tracker->run->arena,
                                 (Trail){before, TRAIL_BRANCH, 0, node, edge.label->bytes});
    if (tested)
        let_go_of_equals(state, tested);
}

static const Range *case_range(const State *state, const CaseRange *range, unsigned bits) {
    Ranges *ranges = ranges_of(state);
    uint32_t size = bits % CHAR_BIT ? 0 : bits / CHAR_BIT;
    int64_t low = extended(state, range->low, size), high = extended(state, range->high, size);
    if (low <= high)
        return range_span(ranges, low, high);
    return range->low <= range->high ? range_span(ranges, range->low, range->high) : ranges->any;
}

/* Fills `by_label`, and returns the values that are left for the default. */
static const Range *find_case_ranges(const State *state, const FlowNode *node, const Range *values,
                                     Map *by_label) {
    Ranges *ranges = ranges_of(state);
    for (const CaseRange *range = node->cases; range; range = range->next) {
        const Range *taken = case_range(state, range, node->steps[node->step_count - 1].bits),
                    *earlier = map_get(by_label, KEY(range->label), 0);
        map_put(ranges->vm, by_label, KEY(range->label), 0,
                (void *)(earlier ? range_union(ranges, earlier, taken) : taken));
        if (taken != ranges->any && ranges_overlap(values, taken))
            values = range_intersection(ranges, values, range_complement(ranges, taken));
    }
    return values;
}

typedef struct Choice {
    Edge edge;
    const Range *range; /* of the tested value on that edge */
} Choice;

typedef VECTOR(Choice) Choices;

static void find_choices(const State *state, const FlowNode *node, const Term *tested,
                         Choices *choices) {
    Ranges *ranges = ranges_of(state);
    const Names *names = &ranges->vm->names;
    const Range *values = tested ? range_of(state, tested) : ranges->any;
    Map by_label = {0};
    const Range *rest =
        tested && node->cases ? find_case_ranges(state, node, values, &by_label) : ranges->any;
    for (size_t i = 0; i < node->edge_count; i++) {
        Edge edge = node->edges[i];
        const Range *range = map_get(&by_label, KEY(edge.label), 0);
        if (tested && !node->cases && (edge.label == names->t || edge.label == names->f))
            range = edge.label == names->t ? ranges->nonzero : ranges->zero;
        /* Whether an exception's type fits a `catch` is not known, so one is taken to fit. */
        if (edge.label && strcmp(edge.label->bytes, "uncaught") == 0)
            continue;
        if (successor(node, i) && ranges_overlap(values, range ? range : rest))
            vector_push(ranges->vm, choices, (Choice){edge, range ? range : rest});
    }
    map_free(ranges->vm, &by_label);
}

void leave_node(State *state, FlowNode *node, const Term *tested) {
    if (node->edge_count == 1 && successor(node, 0)) {
        send(state, node->edges[0].to);
        return;
    }
    AstlVm *vm = state->explorer->vm;
    Choices choices = {0};
    if (!state->is_impossible)
        find_choices(state, node, tested, &choices);
    for (size_t i = 0; i < choices.count; i++) {
        State *path = i + 1 < choices.count ? state_copy(state) : state;
        if (choices.count > 1 && (!tested || assume(path, tested, choices.items[i].range)))
            learn_from_branch(path, node, choices.items[i].edge, tested);
        send(path, choices.items[i].edge.to);
    }
    if (choices.count == 0)
        state_free(state);
    vector_free(vm, &choices);
}
