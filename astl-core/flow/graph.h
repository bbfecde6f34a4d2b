/* Flow graphs: the nodes that rules see and, where a host built them, what lies behind. */
#ifndef ASTL_GRAPH_H
#define ASTL_GRAPH_H

#include "language/runtime/heap.h"
#include "base/map.h"

typedef struct Edge {
    FlowNode *to;
    String *label; /* interned, or NULL */
} Edge;

typedef struct CaseRange {
    struct CaseRange *next;
    String *label;
    int64_t low, high;
} CaseRange;

/* Shared by a call's three nodes. */
typedef struct Call {
    AstlCallInfo info;
    FlowNode *call, *actual, *rtn, *handler;
    FlowNode *halt; /* where it ends the program; made on first use */
    int64_t id;
} Call;

struct AstlFlowNode {
    Object header;
    uint32_t edge_count, edge_room;
    uint32_t number; /* within its function */
    bool is_at_end;  /* it stands for the closing brace of its tree */
    Edge *edges;
    String *type;     /* interned */
    Tree *tree;       /* or NULL */
    Dict *attributes; /* made on first use; from then on, it decides what `astnode` is */

    /* NULL in a node that a rule made. */
    AstlFunction *function;
    const AstlStep *steps;
    size_t step_count;
    Call *call;
    CaseRange *cases;
};

typedef struct InitialValue {
    struct InitialValue *next;
    int64_t offset;
    uint32_t size;
    AstlOperand value;
} InitialValue;

struct AstlVariable {
    AstlVariableInfo info;
    AstlSource *source;
    AstlFunction *owner;
    AstlFunction *body; /* of a function, if we have it */
    InitialValue *initial_values;
    uint32_t number; /* within its owner */
};

struct AstlFunction {
    AstlSource *source;
    AstlVariable *symbol;
    Tree *definition;
    FlowNode *entry, *exit, *unwind;
    VECTOR(FlowNode *) nodes;
    VECTOR(Call *) calls;
    VECTOR(AstlVariable *) variables;
    VECTOR(AstlVariable *) parameters;
    Map variables_by_object; /* filled on first use */
    /* Set by link_graph. */
    uint32_t number; /* in AstlVm.functions */
    bool never_returns, may_throw;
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

/* The variable of a complete function that the host calls `object`, or NULL. */
const AstlVariable *local_variable(AstlFunction *function, AstlObjectId object);

/* Like astl_variable, astl_function and astl_flow_call, for use while rules run. */
AstlVariable *add_variable(AstlSource *source, AstlFunction *owner, const AstlVariableInfo *info);
AstlFunction *add_function(AstlSource *source, AstlVariable *symbol, Tree *definition);
FlowNode *add_call(AstlFunction *function, Tree *tree, const AstlCallInfo *info);
/* A node that lives as long as the VM. Lent. */
FlowNode *function_node(AstlFunction *function, String *type, Tree *tree);
FlowNode *unwind_node(AstlFunction *function);
/* The body that a call is known to run, or NULL. */
AstlFunction *direct_callee(const Call *call);
void functions_close(AstlVm *vm);

/* Makes AstlVm.functions and `graph` hold the functions of the units that `root` has parts of, or
   of all units if it is NULL, and links their calls. Does nothing if that is so already, or if
   `root` has no part of any unit. */
void link_graph(AstlVm *vm, Tree *root);
/* Both hold once the graph is linked. */
bool call_returns(const Call *call);
bool call_throws(const Call *call);

#endif
