/* track/explore/: walks the paths of one function, and runs a machine's rules on them.
 *
 * A Tracker runs one machine over a unit. An Explorer makes one pass over one function, in one
 * Context. It takes the nodes in the order of shape.h, so the paths that meet at a node have all
 * arrived, and have been merged, before any of them goes on.
 *
 * These hold at all times:
 *
 * - Each State has one owner. A function that "takes" a state must queue it, pass it on or free
 *   it. Between two nodes, every state is in a queue or among the exits.
 * - No finding is raised during a pass, since the pass may have invented its path. It waits as a
 *   Pending until the pass is known to count.
 * - This folder never looks into a callee. It hands the path to Tracker.follow_body.
 *
 * Start with `walk_nodes` in explorer.c. A node is executed by steps.h, and left by branch.h or
 * call.h. events.h runs the rules, and collect.h and merge.h keep paths small and few.
 * docs/engine.md follows one example through all of it. */
#ifndef ASTL_TRACK_EXPLORE_EXPLORER_H
#define ASTL_TRACK_EXPLORE_EXPLORER_H

#include "flow/call_graph.h"
#include "track/domain/state.h"
#include "track/explore/shape.h"

typedef enum Event {
    EVENT_CALL,
    EVENT_RTN,
    EVENT_ENTRY,
    EVENT_EXIT,
    EVENT_VARDECL,
    EVENT_ARGUMENT,
    EVENT_DEREFERENCE,
    EVENT_READ,
    EVENT_COMPARE,
    EVENT_NULL_VALUE,
    EVENT_HANDOVER,
    EVENT_ESCAPE,
    EVENT_RESULT,
    EVENT_LOST,
    EVENT_RETURNED,
    EVENT_KINDS
} Event;

/* A finding, or a closure from `later`, that waits until its path is known to count. */
typedef struct Pending {
    const Trail *trail;
    const FlowNode *origin; /* of the instance */
    uint32_t subject;
    int32_t input;
    FlowNode *node;
    FlowNode *blamed_call; /* if it is a caller's fault */
    bool is_inexcusable;   /* by the branches that lead to it */
    bool is_conditional;   /* on a branch within the callee */
    Function *closure;     /* pinned; or else: */
    AstlSeverity severity;
    String *id;
    Place place;
    const char *text;
} Pending;

typedef VECTOR(Pending) Pendings;
typedef VECTOR(State *) States;
typedef VECTOR(uint32_t) Ids;

/* A function, what it starts with, and what comes of that. */
typedef struct Context {
    struct Context *next;
    AstlFunction *function;
    State *entry; /* NULL for any caller */
    States outcomes;
    Pendings findings; /* that concern an input */
    bool is_complete;
} Context;

typedef struct FunctionInfo {
    Context *general, *special;
    unsigned special_count;
    size_t special_steps;
    size_t position;       /* with callees first */
    size_t ceiling;        /* the greatest position that its calls lead to */
    bool is_relevant;      /* it or a callee may create an instance */
    bool is_root;          /* it has instances even if no caller passes one in */
    unsigned explorations; /* that are under way */
    bool is_noted;         /* as over budget */
} FunctionInfo;

/* A call, with its operands evaluated. */
typedef struct CallSite {
    const Call *call;
    const AstlVariable *callee; /* NULL if not known */
    Tree *tree;                 /* with the callee's name in it */
    const Term **arguments;     /* for an aggregate, its address */
    const Term *result;
    AstlFunction *body; /* of the callee or from its summary; else NULL */
} CallSite;

typedef struct Tracker {
    AstlVm *vm;
    MachineRun *run;
    const Machine *machine;
    Instance *prototype;
    Domain domain;
    String *event_types[EVENT_KINDS];
    uint64_t hearing_states[EVENT_KINDS]; /* in which some rule hears the event */
    bool creates_at[EVENT_KINDS];
    uint64_t resting_states; /* in which only a relevant function can matter to an instance */
    uint64_t idle_states;    /* those of them that do not hear `lost` */
    uint64_t blaming_states; /* in which a callee's branches do not excuse its caller */
    FunctionInfo *functions; /* by number */
    size_t function_count;
    Map creating_calls, listeners, signatures, event_nodes, identifiers, handles, reported;
    Pendings postponed;
    /* Takes the state through a call of a function with a body. summary/ supplies it. */
    void (*follow_body)(State *state, const CallSite *site);
    /* While a function is summarised, this stands for the machine's `signature`. */
    const char *(*known_signature)(const CallSite *site);
    uint32_t last_id, last_event;
    unsigned depth;
} Tracker;

typedef struct NodeQueue {
    State *waiting;
    State *seen; /* at the head of a loop */
} NodeQueue;

typedef struct Explorer {
    Tracker *tracker;
    AstlVm *vm;
    Terms *terms;
    Context *context;
    AstlFunction *function;
    const Shape *shape;
    const Term **addresses; /* of its variables, by number */
    NodeQueue *queues;      /* by rank */
    size_t rank;            /* being worked on */
    size_t first_behind;    /* no path waits at a lower rank */
    State *exits;
    const State *leaving; /* the exit whose events are running */
    Pendings findings;
    Map disposals; /* the origins of the instances that each loop disposes of */
    size_t steps;
    size_t older_terms, next_sweep; /* as counts of Terms.recent */
    bool is_careful;
    size_t most_paths;
    size_t most_rare_paths; /* with those that are the first to show an instance */
    unsigned most_alike;    /* paths that stay apart at a node although their instances agree */
    FlowNode *node;         /* being executed */
    const CallSite *site;
} Explorer;

/* Fills in the outcomes and the findings of the context. */
void explore(Tracker *tracker, Context *context);
/* Takes the state, which is done with the current node, and queues it at the next. */
void send(State *state, FlowNode *node);

#endif
