/* Where each variable is still needed. Paths that differ only in the others can merge.
 *
 * The program's variables get exact sets. Temporaries are many and short-lived, so each gets the
 * last rank that needs it. */
#ifndef ASTL_TRACK_EXPLORE_LIVENESS_H
#define ASTL_TRACK_EXPLORE_LIVENESS_H

#include "track/explore/shape.h"

void find_liveness(AstlVm *vm, const AstlFunction *function, Shape *shape);
bool loop_writes(const Shape *shape, const Loop *loop, const AstlVariable *variable);

static inline bool has_bit(const uint64_t *set, uint32_t bit) {
    return set[bit / WORD_BITS] >> (bit % WORD_BITS) & 1;
}

static inline bool is_needed(const Shape *shape, const AstlVariable *variable, const FlowNode *node,
                             bool is_after) {
    if (variable->owner != node->function)
        return true;
    const VariableShape *known = &shape->variables[variable->number];
    uint32_t rank = shape->nodes[node->number].rank;
    if (known->is_addressed)
        return true;
    if (known->bit == NO_BIT)
        return known->last_rank >= rank + is_after;
    return has_bit((is_after ? shape->live_after : shape->live_before) + rank * shape->words,
                   known->bit);
}

static inline bool is_needed_after(const Shape *shape, const AstlVariable *variable,
                                   const FlowNode *node) {
    return is_needed(shape, variable, node, true);
}

/* Whether what the variable holds after the node may be read, or its address taken first. */
static inline bool is_read_after(const Shape *shape, const AstlVariable *variable,
                                 const FlowNode *node) {
    if (variable->owner != node->function || shape->variables[variable->number].bit == NO_BIT)
        return is_needed_after(shape, variable, node);
    return has_bit(shape->live_after + shape->nodes[node->number].rank * shape->words,
                   shape->variables[variable->number].bit);
}

#endif
