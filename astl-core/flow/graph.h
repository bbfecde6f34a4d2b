/* flow/: the flow graphs that a host builds, and the plain state machines that run over them.
 *
 * A host gives each function its nodes and edges (build.c). Rules see a node's type and tree. The
 * node also carries steps, which say what its code reads and stores, for the engine in track/.
 * link_graph then joins each call to its callee's body. A node of the host's lives as long as the
 * VM, and no rule can overwrite it.
 *
 * Read build.c and link.c, then traversal.c for the machines and trail.h for the paths that their
 * findings show. */
#ifndef ASTL_FLOW_GRAPH_H
#define ASTL_FLOW_GRAPH_H

#include "base/map.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/function.h"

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
    AstlFunction *summary; /* stands for a callee in another unit; see flow/summaries/ */
    /* Only `astl learn` needs these. */
    AstlVariable *pointee; /* stands for all that a call through a pointer may reach */
    const uint32_t
        *extents; /* by argument, where there are no trees to tell: see `argument_extent` */
    const char *written_in; /* for a call in a summary: the function whose source has it */
} Call;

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
    AstlFunction *body;                    /* of a function, if we have it */
    AstlFunction *summary;                 /* or else the body that its summary gives */
    const struct Declaration *declaration; /* of a function that a summary calls */
    bool
        points_to_scalar; /* known only for the parameters of a function that is being summarised */
    bool is_unset;        /* as Call.pointee: the project stores no function in that global */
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
    Map variables_by_object;       /* filled on first use */
    const struct Summary *summary; /* if it is made from one */
    /* Set by link_graph. */
    uint32_t number; /* in Graphs.linked, and then on in Graphs.summarised */
    bool never_returns, may_throw;
};

struct Machine;
struct MachineRun;

typedef struct Graphs {
    VECTOR(AstlFunction *) functions;  /* all that a host has given a flow graph */
    VECTOR(AstlFunction *) linked;     /* those of them that link_graph has joined */
    VECTOR(AstlFunction *) summarised; /* those made from summaries that these call */
    VECTOR(AstlVariable *) variables;  /* that no function owns */
    Map linked_variables;              /* by link name */
    Map elsewhere; /* for each tree from a summary, words that say where it stands */
    struct Summaries *summaries;
    FlowNode *unit_node;
    int64_t call_count;
    /* Runs a machine that tracks values. The host registers the engine in track/ here. */
    void (*run_tracker)(struct MachineRun *run, const struct Machine *machine);
    /* Likewise for flow/summaries/. */
    void (*attach_summaries)(AstlVm *vm, Tree *root);
} Graphs;

/* For Hooks. */
extern const Native reserved_flow_builtins[], flow_builtins[], effect_builtins[];
int64_t call_id(const Call *call);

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
/* That, or else the body that the callee's summary gives. */
AstlFunction *followed_callee(const Call *call);
void functions_close(AstlVm *vm);

/* Makes Graphs.linked and `graph` hold the functions of the units that `root` has parts of, or
   of all units if it is NULL, and links their calls. Does nothing if that is so already, or if
   `root` has no part of any unit. */
void link_graph(AstlVm *vm, Tree *root);
/* Both hold once the graph is linked. */
bool call_returns(const Call *call);
bool call_throws(const Call *call);

#endif
