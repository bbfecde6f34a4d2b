/* Running a state machine's rules at one node. */
#ifndef ASTL_TREE_MACHINE_H
#define ASTL_TREE_MACHINE_H

#include "language/runtime/flow_node.h"
#include "language/runtime/instance.h"
#include "language/runtime/matching.h"

typedef enum Action {
    ACTION_NONE,
    ACTION_ENTER_STATE,
    ACTION_CACHE,
    ACTION_MISS, /* the pattern or the condition of a tracking machine's rule has failed */
    /* These stop the instance. */
    ACTION_CLOSE,
    ACTION_CUT,
    ACTION_RETRACT,
} Action;

struct Activation;
typedef void FindingKeeper(const struct Activation *activation, AstlSeverity severity, String *id,
                           Place place, const char *text);

/* What all machines share while they run on one tree. */
typedef struct MachineRun {
    AstlVm *vm;
    Tree *root;
    Map parents;         /* made when a context first needs it */
    Map shapes, statics; /* for track/ */
    size_t steps;        /* of the running machine */
    Trees ancestry;
    FindingKeeper *keep_finding; /* takes the findings of an Activation with `tracking` */
    Arena arena;                 /* for trails; dropped after each machine */
} MachineRun;

/* One instance at one node, about to take one edge. */
typedef struct Activation {
    MachineRun *run;
    Instance *instance; /* owned; replaced by a copy before rules run, unless nothing shares it */
    FlowNode *node;
    String *label;
    uint32_t state; /* in which the node was entered */
    const struct Trail *trail;
    uint32_t subject; /* of the trail's events */
    bool is_endless_recursion;
    bool is_probe;             /* a create rule only tests its condition */
    struct Tracking *tracking; /* or NULL in a plain machine */

    /* What the rules decided. */
    uint32_t next_state;
    Action stop;
    FlowNode *return_node; /* after `cache`; owned */
    bool is_created, ends_path, has_event, has_missed;
} Activation;

static inline String *entry_state_name(const Activation *activation) {
    return activation->instance->machine->states[activation->state];
}

/* States past the last bit share it. */
static inline uint64_t state_bit(uint32_t state) {
    enum { LAST_BIT = 63 };
    return (uint64_t)1 << (state < LAST_BIT ? state : LAST_BIT);
}

static inline bool applies_at(const Rule *rule, const FlowNode *node) {
    return !rule->node_types || dict_find(rule->node_types, node->type);
}

/* Runs the variables' initialisers. */
Instance *instance_new(MachineRun *run, const Machine *machine, FlowNode *node);

/* Whether some rule of the index is worth running at the node. */
bool has_rules_at(const AstlVm *vm, const RuleIndex *index, const FlowNode *node);
/* The rule applies at the activation's node. */
void run_rule(Activation *activation, const Rule *rule);
/* Runs the index's rules in order, until one stops or creates the instance. */
void run_rules(Activation *activation, const RuleIndex *index);

/* For the interpreter and the builtins. */
Activation *require_activation(AstlVm *vm, const char *name);

#endif
