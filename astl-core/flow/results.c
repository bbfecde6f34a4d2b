#include "flow/results.h"

/* A test further away is about something else, or comes too late. */
enum { MOST_NODES = 24, MOST_COPIES = 8 };

typedef struct Copies {
    AstlOperand places[MOST_COPIES];
    size_t count;
} Copies;

static bool holds_result(const Copies *copies, const AstlOperand *operand) {
    for (size_t i = 0; operand->kind == ASTL_PLACE && i < copies->count; i++) {
        const AstlOperand *place = &copies->places[i];
        if (place->variable == operand->variable && place->offset == operand->offset &&
            place->is_indirect == operand->is_indirect)
            return true;
    }
    return false;
}

static bool tests_result(Copies *copies, const FlowNode *node) {
    for (const AstlStep *step = node->steps; step < node->steps + node->step_count; step++) {
        if (!holds_result(copies, &step->left) && !holds_result(copies, &step->right))
            continue;
        if (step->target.kind == ASTL_NOTHING && step->kind != ASTL_RETURN &&
            step->kind != ASTL_CLOBBER)
            return true;
        if (step->target.kind == ASTL_PLACE && copies->count < MOST_COPIES)
            copies->places[copies->count++] = step->target;
    }
    return false;
}

bool is_result_tested(const Call *call) {
    Copies copies = {{call->info.result}, 1};
    const FlowNode *node = call->info.result.kind == ASTL_PLACE ? call->rtn : NULL;
    for (size_t count = 0; node && count < MOST_NODES; count++) {
        if (tests_result(&copies, node))
            return true;
        if (node->call && node == node->call->call)
            node = node->call->rtn;
        else
            node = node->edge_count && node != node->function->exit ? node->edges[0].to : NULL;
    }
    return false;
}
