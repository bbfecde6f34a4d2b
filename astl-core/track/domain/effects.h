/* What a path has done that a caller must know of. Only a function that is being summarised has
 * effects. They take the place of instances: the summary must serve any machine, so it records
 * what happened to values, and not what that means.
 *
 * An *act* is a call that some machine listens to. A *mark* says something about a *root*, which is
 * a parameter, a pointer close behind one, or a static object. A value that a join has made may
 * stand for several roots, and a mark on it goes to all of them. */
#ifndef ASTL_TRACK_DOMAIN_EFFECTS_H
#define ASTL_TRACK_DOMAIN_EFFECTS_H

#include "flow/summaries/declarations.h"
#include "track/domain/term.h"

typedef struct State State;

typedef enum Mark {
    /* These hold on some of the paths that a state stands for. */
    MAY_KEEP,   /* it escapes */
    MAY_LEND,   /* it is passed to a function that is not known */
    MAY_SPILL,  /* pointers that are stored in it escape */
    MAY_WRITE,  /* its memory is written, and no slot says how */
    MAY_CHANGE, /* it is the subject of an act that has been dropped */
    MAY_USE,    /* it is dereferenced or passed on */
    MAY_ASSUME, /* it is known not to be null only because it was dereferenced */
    /* These hold on all of them. */
    MUST_USE,
    MUST_READ, /* the root is a scalar in memory, and is read */
    MARKS
} Mark;

typedef uint32_t RootSet; /* a bit for each */

/* The positions of Act.values. Arguments follow the result. */
enum { ACT_RESULT = THE_RESULT, ACT_OUTPUT = MOST_ACT_ARGUMENTS + 1, ACT_VALUES };

typedef struct Act {
    const Declaration *callee;
    const Call *call;       /* one of those that it stands for */
    const Call *outer;      /* the function's own call within whose summary it lies, or NULL */
    const char *written_in; /* the function that has the call, or NULL for the one at hand */
    const char *label;      /* how the first of its subjects is spelt, or NULL */
    /* NULL for one that is of no interest. The output is a symbol for what the call has written
       through its argument `output`. */
    const Term *values[ACT_VALUES];
    uint8_t subjects; /* a bit for each value that it is about */
    uint8_t output;
    bool is_balanced; /* it is half of an acquisition and its release, which leave no trace */
} Act;

typedef struct FailedAct {
    const Declaration *callee;
    const Call *call;
    const char *written_in;
} FailedAct;

typedef struct Effects {
    RootSet marks[MARKS];
    VECTOR(Act) acts;
    FailedAct failure; /* the last act that has given a null pointer on all paths; else zeroed */
} Effects;

typedef VECTOR(const Term *) Roots;

/* What a value may be, and what it may have been loaded from. */
typedef struct Sources {
    RootSet same, holders;
} Sources;

Sources sources_of(const State *state, const Term *value);
/* Whether it is a sum, or is computed from a small number, so that no caller tracks its operands.
 */
bool is_arithmetic(const State *state, const Term *value);
/* For a new symbol. */
void set_sources(Term *symbol, Sources sources);
/* The bit of a value that is a root, or 0. Makes it one if there is room. */
RootSet root_bit(const State *state, const Term *value);

/* Does nothing unless the function is being summarised. */
void mark_value(State *state, const Term *value, Mark mark);

static inline bool is_subject(const Act *act, size_t position) {
    return act->values[position] && (act->subjects >> position & 1);
}

/* The string literal that the call has as that argument, or NULL. */
const char *text_argument(const Act *act, size_t index);

void add_act(State *state, Act act);
/* Drops all acts on the subjects of this one, since what has become of them is no longer known. */
void blur_act(State *state, size_t index);
/* The part of that which tells callers. */
void mark_lost_act(State *state, const Act *act);
/* Whether the value is the result of an act. */
bool is_made(const State *state, const Term *value);
void remove_act(State *state, size_t index);
/* After acts were dropped one by one: half of a balanced pair would not be balanced. */
void drop_broken_pairs(State *state);
/* Equal for paths whose effects may be joined without loss. */
uint64_t effects_digest(const State *state);

#endif
