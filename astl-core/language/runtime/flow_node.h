/* The nodes of flow graphs, as rules see them. */
#ifndef ASTL_RUNTIME_FLOW_NODE_H
#define ASTL_RUNTIME_FLOW_NODE_H

#include "language/runtime/heap.h"

typedef struct Edge {
    FlowNode *to;
    String *label; /* interned, or NULL */
} Edge;

struct AstlFlowNode {
    Object header;
    uint32_t edge_count, edge_room;
    uint32_t number;    /* within its function */
    bool is_at_end;     /* it stands for the closing brace of its tree */
    bool ends_function; /* its tree is a definition, and it stands for the body's closing brace */
    Edge *edges;
    String *type;     /* interned */
    Tree *tree;       /* or NULL */
    Dict *attributes; /* made on first use; from then on, it decides what `astnode` is */

    /* See flow/graph.h. All are NULL in a node that a rule made. */
    AstlFunction *function;
    const AstlStep *steps;
    size_t step_count;
    struct Call *call;
    struct CaseRange *cases;
};

/* `tree` may be NULL. */
FlowNode *flow_node_new(AstlVm *vm, String *type, Tree *tree);
/* Fails if `from` would have both labelled and unlabelled edges, or one label twice. */
void flow_connect(AstlVm *vm, FlowNode *from, FlowNode *to, String *label);
/* Lent. */
Dict *flow_attributes(AstlVm *vm, FlowNode *node);
/* The node's `astnode`, lent, or NULL. */
Tree *flow_tree(const AstlVm *vm, const FlowNode *node);
void copy_flow_node(AstlVm *vm, FlowNode *target, FlowNode *source);
void flow_node_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void flow_node_free(AstlVm *vm, void *object);

/* What a finding or a step of its path points at. */
typedef struct Place {
    Tree *tree;  /* or NULL */
    bool at_end; /* its closing brace */
} Place;

Place place_of_node(const AstlVm *vm, const FlowNode *node);

#endif
