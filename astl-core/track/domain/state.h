/* What is known on one path: what memory holds, what values can be, and which are tracked. */
#ifndef ASTL_TRACK_DOMAIN_STATE_H
#define ASTL_TRACK_DOMAIN_STATE_H

#include "flow/trail.h"
#include "track/domain/domain.h"

#include <limits.h>

typedef enum SlotKind {
    SLOT_SCALAR,
    /* Stands for many scalars, beneath any that are stored later: all 0, or else what memory at
       `value` first held. */
    SLOT_FILL,
    SLOT_ESCAPED, /* no contents: says that code we do not see has the object's address */
} SlotKind;

/* Memory without a slot holds its TERM_LOAD. Different bases count as different memory. */
typedef struct Slot {
    const Term *base;
    const Term *value;
    int64_t offset;
    uint32_t size;
    uint8_t kind;
    bool is_pointer;
    bool is_lent;  /* it has escaped only as an argument of a call */
    bool is_vague; /* the old value was forgotten, not seen to be overwritten */
} Slot;

typedef struct Fact {
    const Term *term;
    const Range *range;
} Fact;

enum { NO_INPUT = -1 };

/* An instance of the machine, with the value that it follows. */
struct Tracked {
    const Term *value;
    Instance *variables;    /* owned */
    const FlowNode *origin; /* where it came into this function */
    Tree *name;             /* the expression that messages call it by, or NULL */
    uint32_t state;
    uint32_t id;          /* the subject of its events on the trail */
    int32_t input;        /* its number among those that the caller passed in */
    uint32_t heard;       /* the number of the last event at a call that it has run for */
    uint32_t assumptions; /* the branches on inputs since it began; a bit for each, see latent.c */
    uint8_t choices; /* branches since it began that the path took, and that have not met again */
    uint16_t loops_left; /* by their conditions; likewise */
    uint8_t calls;       /* through which it has been passed in */
    uint8_t returns;     /* through which it has come since its state changed */
    uint8_t signs;       /* of the value, as the machine last heard */
    bool has_escaped, is_guess, stays_in_function;
    bool is_in_loop;   /* in this function, it has been through a loop that could have changed it */
    bool is_forgotten; /* it only keeps a new instance from starting on the value */
    bool wants_name;   /* from the next store */
};

/* What code that we do not see can have changed. */
typedef enum Reach {
    REACH_NOTHING,
    REACH_GLOBALS, /* it was given no pointer to write through */
    REACH_ALL
} Reach;

struct State {
    Domain *domain;
    struct Explorer *explorer; /* opaque in this folder; NULL if the state outlives explorations */
    struct State *next;        /* among those waiting at a node */
    VECTOR(Slot) slots;
    VECTOR(Fact) facts;
    VECTOR(Tracked) tracked;
    Effects effects;
    uint64_t digest; /* for merge.c, while it is in a list; 0 until it is needed */
    const Trail *trail;
    FlowNode *returned_at, *thrown_at;
    uint32_t widenings;
    uint32_t offered; /* as Tracked.heard, for the create rules */
    bool is_impossible;
    bool is_unwinding;        /* it leaves the function by an exception */
    bool has_chosen;          /* it has taken one of several ways that were open */
    bool has_chosen_by_input; /* at a test of something that the caller may know */
    Reach called_out;
    bool has_lost_stores; /* there were too many to remember */
    bool has_run_out;     /* an allocation has failed */
    bool may_have_garbage;
};

State *state_new(Domain *domain, struct Explorer *explorer);
State *state_copy(const State *state);
void state_free(State *state);
void visit_terms(const State *state, void (*visit)(const Term *term));

static inline Tracked *find_tracked(const State *state, const Term *value) {
    for (size_t i = 0; i < state->tracked.count; i++)
        if (state->tracked.items[i].value == value)
            return &state->tracked.items[i];
    return NULL;
}

Tracked *tracked_with_id(const State *state, uint32_t id);
void remove_tracked(State *state, Tracked *tracked);
/* Tells a trace that a finding about the instance may be missed from here on. Changes nothing. */
void give_up_on(const State *state, const Tracked *tracked, const char *why);
/* Counts the bound, gives up on the instance and removes it. */
void drop_at_bound(State *state, Tracked *tracked, const char *why);
/* For when we cannot say what has become of the instance. Calls `give_up_on`. */
void forget_tracked(State *state, Tracked *tracked, const char *why);
bool have_equal_variables(const Instance *left, const Instance *right);
/* Whether two instances agree in all but their values. */
bool are_alike(const Tracked *kept, const Tracked *added);
bool has_slot(const State *state, const Slot *like);
void remove_slot(State *state, size_t index);
/* Whether the term is part of a value that some slot holds. */
bool occurs_in_state(const State *state, const Term *term);

enum { RESULT_OFFSET = -8, RESULT_SIZE = 8 }; /* of a scalar result, at Domain.result_base */
/* NULL if the path has returned no scalar. */
const Term *result_of(const State *state);

static inline Terms *terms_of(const State *state) {
    return &state->domain->terms;
}

static inline Ranges *ranges_of(const State *state) {
    return &state->domain->terms.ranges;
}

static inline uint32_t pointer_size(const State *state) {
    return state->domain->target.pointer_size;
}

static inline uint32_t int_size(const State *state) {
    return state->domain->target.int_size;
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

#endif
