#include "track/explore/liveness.h"

#include <string.h>

typedef struct Scan {
    Shape *shape;
    const AstlFunction *function;
    const FlowNode *node;
    uint64_t *live;
    uint32_t *first_ranks; /* by variable */
} Scan;

static void set_bit(uint64_t *set, uint32_t bit, bool is_set) {
    uint64_t mask = (uint64_t)1 << (bit % WORD_BITS);
    set[bit / WORD_BITS] = is_set ? set[bit / WORD_BITS] | mask : set[bit / WORD_BITS] & ~mask;
}

static void note_use(const AstlOperand *operand, bool is_target, void *data) {
    const Scan *scan = data;
    if (operand->variable->owner != scan->function)
        return;
    const NodeShape *node = &scan->shape->nodes[scan->node->number];
    VariableShape *variable = &scan->shape->variables[operand->variable->number];
    uint32_t *first = &scan->first_ranks[operand->variable->number], last = node->rank;
    variable->is_addressed |= operand->kind == ASTL_ADDRESS && !operand->is_indirect;
    *first = *first < node->rank ? *first : node->rank;
    for (Loop *loop = node->loop; loop; loop = loop->outer) {
        if (*first < loop->first_rank)
            last = loop->last_rank + 1;
        if (is_target && !operand->is_indirect && variable->bit != NO_BIT)
            set_bit(loop->written, variable->bit, true);
    }
    if (variable->last_rank < last)
        variable->last_rank = last;
}

static void apply_use(const AstlOperand *operand, bool is_target, void *data) {
    const Scan *scan = data;
    const AstlVariable *variable = operand->variable;
    uint32_t bit =
        variable->owner == scan->function ? scan->shape->variables[variable->number].bit : NO_BIT;
    if (bit == NO_BIT)
        return;
    if (!is_target || operand->is_indirect)
        set_bit(scan->live, bit, true);
    else if (!variable->info.is_aggregate || operand->size >= variable->info.size)
        set_bit(scan->live, bit, false);
}

/* Returns whether a loop must be gone through again. */
static bool update_node(Scan *scan, size_t rank) {
    Shape *shape = scan->shape;
    size_t words = shape->words;
    uint64_t *after = shape->live_after + rank * words, *before = shape->live_before + rank * words;
    scan->node = shape->ranked[rank];
    for (size_t i = 0; i < successor_count(scan->node); i++) {
        const FlowNode *next = successor(scan->node, i);
        for (size_t word = 0; next && word < words; word++)
            after[word] |= shape->live_before[shape->nodes[next->number].rank * words + word];
    }
    memcpy(scan->live, after, words * sizeof *after);
    visit_operands(scan->node, apply_use, scan);
    bool has_grown = memcmp(before, scan->live, words * sizeof *before) != 0;
    memcpy(before, scan->live, words * sizeof *before);
    return has_grown && shape->nodes[scan->node->number].is_loop_head;
}

static void allocate_sets(AstlVm *vm, const AstlFunction *function, Shape *shape) {
    uint32_t bits = 0;
    shape->variables =
        arena_alloc(vm, lasting_arena(vm), function->variables.count * sizeof(VariableShape));
    for (size_t i = 0; i < function->variables.count; i++)
        shape->variables[i].bit =
            function->variables.items[i]->info.storage == ASTL_TEMPORARY ? NO_BIT : bits++;
    shape->words = bits / WORD_BITS + 1;
    size_t set_size = shape->words * sizeof(uint64_t);
    shape->live_before = arena_alloc(vm, lasting_arena(vm), shape->rank_count * set_size);
    shape->live_after = arena_alloc(vm, lasting_arena(vm), shape->rank_count * set_size);
    for (size_t i = 0; i < function->nodes.count; i++)
        for (Loop *loop = shape->nodes[i].loop; loop && !loop->written; loop = loop->outer)
            loop->written = arena_alloc(vm, lasting_arena(vm), set_size);
}

void find_liveness(AstlVm *vm, const AstlFunction *function, Shape *shape) {
    allocate_sets(vm, function, shape);
    Arena scratch = {0};
    Scan scan = {shape, function, NULL, arena_alloc(vm, &scratch, shape->words * sizeof(uint64_t)),
                 arena_alloc(vm, &scratch, function->variables.count * sizeof(uint32_t))};
    for (size_t i = 0; i < function->variables.count; i++)
        scan.first_ranks[i] = NO_RANK;
    for (size_t rank = 0; rank < shape->rank_count; rank++) {
        scan.node = shape->ranked[rank];
        visit_operands(scan.node, note_use, &scan);
    }
    for (bool goes_on = true; goes_on;) {
        goes_on = false;
        for (size_t rank = shape->rank_count; rank-- > 0;)
            goes_on |= update_node(&scan, rank);
    }
    arena_free(vm, &scratch);
}

bool loop_writes(const Shape *shape, const Loop *loop, const AstlVariable *variable) {
    const VariableShape *known = &shape->variables[variable->number];
    return known->is_addressed || (known->bit != NO_BIT && has_bit(loop->written, known->bit));
}
