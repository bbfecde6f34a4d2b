/* What is known on one path: what memory holds, what values can be, and which are tracked. */
#ifndef ASTL_TRACK_STATE_H
#define ASTL_TRACK_STATE_H

#include "flow/trail.h"
#include "language/tree/machine.h"
#include "track/term.h"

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
typedef struct Tracked {
    const Term *value;
    Instance *variables;    /* owned */
    const FlowNode *origin; /* where it came into this function */
    Tree *name;             /* the expression that messages call it by, or NULL */
    uint32_t state;
    uint32_t id;     /* the subject of its events on the trail */
    int32_t input;   /* its number among those that the caller passed in */
    uint32_t heard;  /* the number of the last event at a call that it has run for */
    uint8_t choices; /* branches since it began that the path took, and that have not met again */
    uint8_t calls;   /* through which it has been passed in */
    uint8_t returns; /* through which it has come since its state changed */
    uint8_t signs;   /* of the value, as the machine last heard */
    bool has_escaped, is_guess, stays_in_function;
    bool is_forgotten; /* it only keeps a new instance from starting on the value */
    bool wants_name;   /* from the next store */
} Tracked;

/* What code that we do not see can have changed. */
typedef enum Reach {
    REACH_NOTHING,
    REACH_GLOBALS, /* it was given no pointer to write through */
    REACH_ALL
} Reach;

typedef struct State {
    struct Explorer *explorer;
    struct State *next; /* among those waiting at a node */
    VECTOR(Slot) slots;
    VECTOR(Fact) facts;
    VECTOR(Tracked) tracked;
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
    bool may_have_garbage;
} State;

State *state_new(struct Explorer *explorer);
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
/* For when we cannot say what has become of the instance. */
void forget_tracked(State *state, Tracked *tracked);
bool have_equal_variables(const Instance *left, const Instance *right);
/* Whether two instances agree in all but their values. */
bool are_alike(const Tracked *kept, const Tracked *added);
bool has_slot(const State *state, const Slot *like);
void remove_slot(State *state, size_t index);

/* facts.c */
/* For range_of. */
const Range *work_out_range(const State *state, const Term *term);
void set_fact(State *state, const Term *term, const Range *range);
/* Returns false, and makes the state impossible, if the term cannot be in the range. */
bool assume(State *state, const Term *term, const Range *range);

/* shed.c */
enum { MOST_SLOTS = 96 };
/* Forgets the oldest stores that concern no instance, until at most `most` are left. Variables
   that hold one value stay, and do not count. */
void shed_slots(State *state, size_t most);

/* store.c */
enum { WHOLE_OFFSET = -(1 << 30), WHOLE_SIZE = INT32_MAX };
/* Whether only this path can reach the object. */
bool is_private(const State *state, const Term *object);
const Term *load(const State *state, const Term *address, uint32_t size);
/* Whether the place from which a TERM_LOAD comes holds it now. */
bool is_still_in_place(const State *state, const Term *loaded);
/* What the slot would hold in a state that does not have it. */
const Term *value_without_slot(const State *state, const Term *base, const Slot *slot);
/* `slot` gives the kind, the size, the value and the flags. */
void store(State *state, const Term *address, Slot slot);
void copy_memory(State *state, const Term *to, const Term *from, uint32_t size);
/* The object ends, and what it held is no longer referred to from there. */
void destroy(State *state, const Term *object);

/* forget.c */
Slot *escape_mark(const State *state, const Term *object);
/* Code that we do not see may keep the value, and so all that it leads to. */
void escape(State *state, const Term *value);
void escape_slot(State *state, Slot slot);
void escape_contents(State *state, const Term *object);
/* Unknown bytes are written at `address`. A `size` of 0 means the rest of the object. */
void scribble(State *state, const Term *address, uint32_t size);
/* A pointer is handed to code that may keep it and write through it. */
void give_away(State *state, const Term *pointer);
/* Applies `effect` to the pointer, but the instance on its object does not escape by that. */
void sparing_instance(State *state, void (*effect)(State *, const Term *), const Term *pointer);
/* `give_away` for an argument. A machine that hears of it decides whether the callee keeps it. */
void hand_over(State *state, const Term *pointer);
/* Code that we do not see runs. */
void call_out(State *state, Reach reach);
/* A pointer is stored at `base`, which other names may stand for too. */
void forget_aliases(State *state, const Term *base);
/* The place from which `value` was loaded holds something else from now on, unless it is at
   `spared_base`. */
void detach(State *state, const Term *value, const Term *spared_base);
void forget_slot(State *state, size_t index);

/* collect.c */
/* Whether the term is part of a value that some slot holds. */
bool occurs_in_state(const State *state, const Term *term);
/* Drops the variables that are not needed before or after the node. */
void drop_unneeded(State *state, const FlowNode *node, bool is_after);
/* Drops what can no longer be named, and tells instances that their value is lost. */
void collect_garbage(State *state);

/* join.c */
typedef enum Likeness { UNLIKE, COVERED, JOINED } Likeness;
/* Compares `added` with `kept`, whose instances look the same. For JOINED, `joined` covers both,
   and `differences` counts the values in which they differ: with more than one, it also covers
   paths that neither does. */
Likeness join_states(const State *kept, const State *added, bool widens, State **joined,
                     unsigned *differences);

#endif
