/* What the parts of the tracker share. docs/tracking.md describes it from the outside.
 *
 * A Tracker runs one machine. It explores each function that matters once for any caller, and
 * again for each new Context in which a caller passes tracked values in. */
#ifndef ASTL_TRACK_EXPLORER_H
#define ASTL_TRACK_EXPLORER_H

#include "flow/call_graph.h"
#include "language/runtime/vm.h"
#include "track/shape.h"
#include "track/state.h"

#include <limits.h>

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

typedef struct Tracker {
    AstlVm *vm;
    MachineRun *run;
    const Machine *machine;
    Instance *prototype;
    Terms terms;
    const Term *result_base; /* where a function's result is kept */
    String *event_types[EVENT_KINDS];
    uint64_t hearing_states[EVENT_KINDS]; /* in which some rule hears the event */
    bool creates_at[EVENT_KINDS];
    uint64_t resting_states; /* in which only a relevant function can matter to an instance */
    uint64_t idle_states;    /* those of them that do not hear `lost` */
    uint64_t blaming_states; /* in which a callee's branches do not excuse its caller */
    bool trusts_pointers, has_steady_conditions;
    FunctionInfo *functions; /* by number */
    Map creating_calls, listeners, signatures, event_nodes, identifiers, handles, reported;
    Pendings postponed;
    struct Explorer *resting; /* of the states that outlive an exploration */
    uint32_t last_id, last_mark, last_event;
    unsigned depth;
} Tracker;

/* A call, with its operands evaluated. */
typedef struct CallSite {
    const Call *call;
    const AstlVariable *callee; /* NULL if not known */
    Tree *tree;                 /* with the callee's name in it */
    const Term **arguments;     /* for an aggregate, its address */
    const Term *result;
} CallSite;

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
    AstlTarget target;
    const Shape *shape;
    const Term **addresses; /* of its variables, by number */
    NodeQueue *queues;      /* by rank */
    size_t rank;            /* being worked on */
    size_t first_behind;    /* no path waits at a lower rank */
    State *exits;
    const State *leaving; /* the exit whose events are running */
    Pendings findings;
    size_t steps;
    size_t older_terms, next_sweep; /* as counts of Terms.recent */
    bool is_careful;
    size_t most_paths;
    size_t most_rare_paths; /* with those that are the first to show an instance */
    unsigned most_alike;    /* paths that stay apart at a node although their instances agree */
    FlowNode *node;         /* being executed */
    const CallSite *site;
} Explorer;

/* The event that rules are running for, in Activation.tracking. */
typedef struct Tracking {
    Tracker *tracker;
    State *state;           /* NULL while a create rule is only probed, and in `later` */
    const Term *subject;    /* the value that the event is about, or NULL */
    Tracked tracked;        /* a copy; its `value` is NULL in a create rule */
    VECTOR(Tracked) wanted; /* by `track`; only `value`, `name` and `wants_name` are set */
    const Term *named;      /* the value that `name` stands for, for `track` */
    Tree *name;
    States *forks; /* where `split_path` puts the other side; NULL if it may not */
    const Pending *postponed;
    bool needs_path;
} Tracking;

static inline Terms *terms_of(const State *state) {
    return state->explorer->terms;
}

static inline Ranges *ranges_of(const State *state) {
    return &state->explorer->terms->ranges;
}

static inline uint32_t pointer_size(const State *state) {
    return state->explorer->target.pointer_size;
}

static inline uint32_t int_size(const State *state) {
    return state->explorer->target.int_size;
}

static inline bool may_hold_pointer(const State *state, uint32_t size, bool is_number) {
    return size == pointer_size(state) && !is_number;
}

/* How a constant of so many bytes is kept: see range.h. */
static inline int64_t extended(const State *state, int64_t number, uint32_t size) {
    unsigned spare = WORD_BITS - size * CHAR_BIT;
    bool is_extended = size >= int_size(state) && size < sizeof number;
    return is_extended ? (int64_t)((uint64_t)number << spare) >> spare : number;
}

static inline const Range *range_of(const State *state, const Term *term) {
    if (term->may_have_fact || (term->kind != TERM_SYMBOL && term->kind != TERM_LOAD))
        return work_out_range(state, term);
    return term->kind == TERM_SYMBOL ? term->range : ranges_of(state)->any;
}

static inline bool hears(const Tracker *tracker, Event event, const Tracked *tracked) {
    return (tracker->hearing_states[event] & state_bit(tracked->state)) && !tracked->is_forgotten;
}

/* Such as a lock that has been released. */
static inline bool is_idle(const Tracker *tracker, const Tracked *tracked) {
    return tracked->input == NO_INPUT && tracked->state != 0 && !tracked->is_forgotten &&
           (tracker->idle_states & state_bit(tracked->state));
}

/* tracker.c: such a function gets no findings, and is explored only when a path leads into it. */
bool is_from_system(const Tracker *tracker, const AstlFunction *function);

/* statics.c */
/* `order` has callees first. The others hold after this. */
void survey_statics(Tracker *tracker, const Functions *order);
bool is_ever_written(const Tracker *tracker, const AstlVariable *variable);
bool names_static(const Tracker *tracker, const AstlFunction *function,
                  const AstlVariable *variable);
/* False only if neither the function nor any below it names the variable. */
bool may_name_below(const Tracker *tracker, const AstlFunction *function,
                    const AstlVariable *variable);

/* listeners.c */
typedef struct Listeners {
    const Rules *rules;
    uint64_t silent; /* a bit for each of the first rules */
    uint64_t states; /* in which one of the others can act */
} Listeners;
Listeners *listeners_at(Tracker *tracker, const FlowNode *node);
/* Like run_rules. */
void run_listeners(Activation *activation, Listeners *listeners);

/* events.c */
/* The node that rules see for an event. It points at `tree`, or else where `at` does. */
FlowNode *event_node(Tracker *tracker, Event event, Tree *tree, const FlowNode *at);
/* Tries the create rules. `name` is what the subject is called. */
void offer(State *state, Event event, const Term *subject, Tree *tree, Tree *name);
/* Runs the rules for one instance, which may be gone afterwards. */
void notify(State *state, Event event, uint32_t id, Tree *tree);
/* Both, for the instance that follows `subject`. */
void raise_event(State *state, Event event, const Term *subject, Tree *tree);
/* Both, for all instances at the current call. `states` gets every path that comes of it. */
void raise_call_event(State *state, Event event, States *states);
/* Tells each instance whose value's sign is known better than before. */
void raise_comparisons(State *state, Tree *tree);
void raise_lost(State *state, uint32_t id);
/* Whether a create rule may match at the node on some path. */
bool may_create_at(Tracker *tracker, FlowNode *node);
/* Starts an instance, with a reference of its own to the variables. */
Tracked *add_tracked(State *state, Tracked tracked);
/* Calls a function of the machine, or returns null if it has none of that name. */
Value ask_machine(Tracker *tracker, const char *name, const Value *arguments, size_t count);

/* steps.c */
/* For an aggregate, its address. `near` is the tree to point at if the operand has none. */
const Term *read_operand(State *state, const AstlOperand *operand, Tree *near);
void dereference(State *state, const Term *pointer, Tree *tree);
/* Gives a nameless instance the name of the place where its value is stored. */
void name_by_place(State *state, const Term *value, const Term *address, Tree *written);
/* `value` is an aggregate's address if the target is an aggregate; NULL if it is not known. */
void write_operand(State *state, const AstlOperand *target, const Term *value, bool is_pointer,
                   Tree *near);
/* A null pointer that rules may want to track. */
const Term *null_value(State *state, Tree *tree);
/* The variable comes to life at the node, without a value. */
void begin_variable(State *state, const FlowNode *node, const AstlVariable *variable);
/* Returns the value that a fork tests, or NULL. */
const Term *execute_steps(State *state, FlowNode *node);

/* branch.c */
void mark_guesses(State *state, const Loop *loop);
/* Takes the state along the node's edges. */
void leave_node(State *state, FlowNode *node, const Term *tested);

/* call.c: takes the state through the call. */
void execute_call(State *state, FlowNode *node);
/* Takes the state, and goes on behind the call. `result` is NULL if it is not known. */
void return_from_call(State *state, const CallSite *site, const Term *result);
void throw_from_call(State *state, const CallSite *site);
/* The result of a callee that gives the same one for the same arguments. */
const Term *answer_term(Terms *terms, const CallSite *site);
/* The effects of a callee of which nothing is known but what it did to the instances `followed`. */
void give_arguments_away(State *state, const CallSite *site, const Ids *followed);

/* context.c */
/* What the callee starts with, or NULL if any caller's context will do. `inputs` gets the
   instances that are passed in. */
State *entry_state(const State *caller, const CallSite *site, Ids *inputs);
/* Explores the function if need be. Returns NULL if that is not possible. Takes `entry`. */
const Context *context_for(Tracker *tracker, AstlFunction *function, State *entry);
void context_free(AstlVm *vm, Context *context);

/* outcome.c: takes the state, and goes on with each outcome that is possible. */
void apply_context(State *state, const CallSite *site, const Context *context, const Ids *inputs);

/* merge.c: takes `state`. Returns the member of the list that is new or has grown, or NULL. */
State *merge(State **list, State *state, bool closes_loop);

/* explorer.c */
void explore(Tracker *tracker, Context *context);
/* Takes the state, which is done with the current node, and queues it at the next. */
void send(State *state, FlowNode *node);
enum { RESULT_OFFSET = -8, RESULT_SIZE = 8 }; /* of a scalar result, at Tracker.result_base */
/* NULL if the path has returned no scalar. */
const Term *result_of(const State *state);

/* exits.c */
/* Whether a caller can tell two ways out of a function apart. */
bool results_differ(const State *left, const State *right);
bool inputs_differ(const State *left, const State *right, bool parameters_only);
bool outputs_differ(const State *left, const State *right);
/* What `other_exits` returns. */
List *describe_other_exits(const Explorer *explorer, const Tracked *tracked);

/* names.c */
/* A value that stands for something with no address of its own, the same on every path. */
const Term *named_value(Tracker *tracker, const String *name);
bool is_named_value(const Term *term);
Tree *variable_identifier(AstlVm *vm, const AstlVariable *variable);
Tree *element_name(AstlVm *vm, Tree *array, Value index);
/* Lends `p` for `p`, and `v` for `&v`, without casts. */
Tree *pointee_name(Tree *pointer);

/* findings.c */
void add_pending(const Activation *activation, Pending pending);
/* Makes what the callee found about its inputs the caller's fault. */
void blame_caller(State *state, const Context *context, const Ids *inputs);
/* Reports or passes on what an exploration has found. */
void settle_findings(Explorer *explorer);
void run_postponed(Tracker *tracker);
/* The callee's steps that concern `subject`, as steps of the caller's instance `id`. */
const Trail *splice_trail(State *state, const Trail *callee, uint32_t subject, uint32_t id,
                          bool has_returned);

#endif
