/* The numbers by which users know the nodes of a function: in dumps, pictures and relations. */
#ifndef ASTL_FLOW_NUMBERING_H
#define ASTL_FLOW_NUMBERING_H

#include "flow/graph.h"

typedef struct Numbering {
    const AstlFunction *function;
    size_t *numbers; /* by FlowNode.number */
    VECTOR(FlowNode *) order;
} Numbering;

/* From 1, depth first, with the exit last. Nodes that cannot be reached are left out. */
Numbering number_nodes(AstlVm *vm, const AstlFunction *function);
void numbering_free(AstlVm *vm, Numbering *numbering);

/* 0 for a node that was left out, or is another function's. */
static inline size_t number_of(const Numbering *numbering, const FlowNode *node) {
    return node->function == numbering->function ? numbering->numbers[node->number] : 0;
}

/* Whether an edge neither enters a callee nor returns to a caller. */
static inline bool stays_in_function(const FlowNode *from, const FlowNode *to) {
    return from != from->function->exit && to->function == from->function &&
           to != from->function->entry;
}

/* "" if it has none. */
static inline const char *function_name(const AstlFunction *function) {
    return function->symbol->info.name ? function->symbol->info.name : "";
}

#endif
