/* track/domain/: what the tracker knows on one path, and the operations on that knowledge. It
 * walks no graph and runs no rule; explore/ does both.
 *
 * A Term names a value, such as "what p->next held when the function began". A Range is a set of
 * integers. A State is one path: its slots say which term each place in memory holds, its facts
 * say which range a term lies in, and its instances say which terms the machine follows.
 *
 * These hold at all times:
 *
 * - Equal terms have one address, and so have equal ranges. Comparing two is comparing pointers.
 * - A term never changes its meaning. A store changes which term a place holds, so a fact stays
 *   true however memory changes.
 * - To know less is always allowed. A range may hold too many values, and a fact may be dropped.
 *   A join covers every run that either of its two states covers.
 *
 * Read range.h, term.h and state.h first, then facts.h and store.h. forget.h and evict.h lose
 * knowledge on purpose, and join.h merges two paths. effects.h is for `astl learn`. bounds.h has
 * the limits of the whole tracker.
 */
#ifndef ASTL_TRACK_DOMAIN_DOMAIN_H
#define ASTL_TRACK_DOMAIN_DOMAIN_H

#include "track/domain/effects.h"

typedef struct Tracked Tracked;

/* What a machine says of the things that it follows. docs/tracking.md describes each. */
typedef struct Traits {
    bool has_stable_pointers, follows_statics_into_callees, trusts_input_tests;
    bool forgets_at_unclear_calls, ignores_forgotten_values, loses_surplus_instances;
    bool keeps_rare_paths, has_steady_conditions, counts_assumptions;
} Traits;

/* What all states of one machine share. */
typedef struct Domain {
    AstlVm *vm;
    Terms terms;
    AstlTarget target;       /* of the function that is being explored */
    const Term *result_base; /* where a function's result is kept */
    Traits traits;
    uint32_t last_mark;  /* see Term.mark */
    bool is_summarising; /* states have effects, and no instances */
    Roots roots;
    Map undone_calls; /* whose callee acquires what this function then releases */

    /* The folders above supply these. */
    void (*on_escape)(State *state, const Term *tracked_value);
    void (*on_give_up)(const State *state, const Tracked *tracked, const char *why);
    bool (*is_ever_written)(const State *state, const AstlVariable *variable);
} Domain;

#endif
