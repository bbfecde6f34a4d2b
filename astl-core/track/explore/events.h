/* Runs the machine's rules for what happens on a path. */
#ifndef ASTL_TRACK_EXPLORE_EVENTS_H
#define ASTL_TRACK_EXPLORE_EVENTS_H

#include "track/explore/explorer.h"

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

static inline bool hears(const Tracker *tracker, Event event, const Tracked *tracked) {
    return (tracker->hearing_states[event] & state_bit(tracked->state)) && !tracked->is_forgotten;
}

/* Such as a lock that has been released. */
static inline bool is_idle(const Tracker *tracker, const Tracked *tracked) {
    return tracked->input == NO_INPUT && tracked->state != 0 && !tracked->is_forgotten &&
           (tracker->idle_states & state_bit(tracked->state));
}

/* Tries the create rules. `name` is what the subject is called. */
void offer(State *state, Event event, const Term *subject, Tree *tree, Tree *name);
/* Runs the rules for one instance, which may be gone afterwards. */
void notify(State *state, Event event, uint32_t id, Tree *tree);
/* `offer` and `notify`, for the instance that follows `subject`. */
void raise_event(State *state, Event event, const Term *subject, Tree *tree);
/* For Domain.on_escape. */
void raise_escape(State *state, const Term *value);
/* `offer` and `notify`, for all instances at the current call. `states` gets the paths. */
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

#endif
