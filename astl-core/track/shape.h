/* What the tracker needs to know of a function whatever the machine: an order for its nodes, its
 * loops, and where each variable is still needed. A call's three nodes count as one step from
 * `call` to `rtn`. */
#ifndef ASTL_TRACK_SHAPE_H
#define ASTL_TRACK_SHAPE_H

#include "base/map.h"
#include "flow/graph.h"

enum { NO_RANK = INT32_MAX, NO_BIT = INT32_MAX, WORD_BITS = 64 };

typedef struct Loop {
    struct Loop *outer;
    uint32_t depth;
    uint32_t first_rank, last_rank;
    uint64_t *written; /* a bit for each variable that has one */
} Loop;

typedef struct NodeShape {
    uint32_t rank; /* in reverse postorder, with each loop before its exits */
    uint32_t predecessor_count;
    bool is_loop_head;
    Loop *loop; /* the innermost, or NULL */
} NodeShape;

typedef struct VariableShape {
    bool is_addressed;  /* then it is needed as long as it lives */
    uint32_t bit;       /* in the sets of variables; temporaries have none */
    uint32_t last_rank; /* at which a temporary is needed */
} VariableShape;

typedef struct Shape {
    NodeShape *nodes;         /* by FlowNode.number */
    VariableShape *variables; /* by AstlVariable.number */
    FlowNode **ranked;
    size_t rank_count;
    uint64_t *live_before, *live_after; /* `words` for each rank */
    size_t words;
} Shape;

/* Made on first use, and kept in `known`. */
const Shape *shape_of(AstlVm *vm, Map *known, const AstlFunction *function);

size_t successor_count(const FlowNode *node);
/* NULL for an edge that no path takes within the function. */
FlowNode *successor(const FlowNode *node, size_t index);

bool loop_contains(const Loop *loop, const Loop *inner);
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

/* Calls `visit` for each operand of the node that has a variable, in the reverse of the order of
   their use. */
typedef void OperandVisitor(const AstlOperand *operand, bool is_target, void *data);
void visit_operands(const FlowNode *node, OperandVisitor *visit, void *data);

/* liveness.c */
void find_liveness(AstlVm *vm, const AstlFunction *function, Shape *shape);

#endif
