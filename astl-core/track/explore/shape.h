/* What the tracker needs to know of a function whatever the machine: an order for its nodes, its
 * loops, and where each variable is still needed. A call's three nodes count as one step from
 * `call` to `rtn`. */
#ifndef ASTL_TRACK_EXPLORE_SHAPE_H
#define ASTL_TRACK_EXPLORE_SHAPE_H

#include "track/domain/term.h"

enum { NO_RANK = INT32_MAX, NO_BIT = INT32_MAX };

typedef struct Loop {
    struct Loop *outer;
    uint32_t depth, number;
    uint32_t first_rank, last_rank;
    uint64_t *written; /* a bit for each variable that has one */
} Loop;

typedef struct NodeShape {
    uint32_t rank; /* in reverse postorder, with each loop before its exits */
    uint32_t predecessor_count;
    bool is_loop_head;
    bool goes_on; /* some path from it leaves the function or reaches a loop; else the program ends
                   */
    bool is_loop_test, is_loop_test_known; /* latent.c works it out on first use */
    Loop *loop;                            /* the innermost, or NULL */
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
    uint32_t loop_count;
    uint64_t *live_before, *live_after; /* `words` for each rank */
    size_t words;
} Shape;

/* Made on first use, and kept in `known`. */
const Shape *shape_of(AstlVm *vm, Map *known, const AstlFunction *function);

size_t successor_count(const FlowNode *node);
/* NULL for an edge that no path takes within the function. */
FlowNode *successor(const FlowNode *node, size_t index);

bool loop_contains(const Loop *loop, const Loop *inner);

/* Calls `visit` for each operand of the node that has a variable, in the reverse of the order of
   their use. */
typedef void OperandVisitor(const AstlOperand *operand, bool is_target, void *data);
void visit_operands(const FlowNode *node, OperandVisitor *visit, void *data);

#endif
