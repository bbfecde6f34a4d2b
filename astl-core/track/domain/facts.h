/* What the branches taken so far say about the values of terms. */
#ifndef ASTL_TRACK_DOMAIN_FACTS_H
#define ASTL_TRACK_DOMAIN_FACTS_H

#include "track/domain/state.h"

/* For range_of. */
const Range *work_out_range(const State *state, const Term *term);
void set_fact(State *state, const Term *term, const Range *range);
/* Returns false, and makes the state impossible, if the term cannot be in the range. */
bool assume(State *state, const Term *term, const Range *range);

static inline const Range *range_of(const State *state, const Term *term) {
    if (term->may_have_fact || (term->kind != TERM_SYMBOL && term->kind != TERM_LOAD))
        return work_out_range(state, term);
    return term->kind == TERM_SYMBOL ? term->range : ranges_of(state)->any;
}

#endif
