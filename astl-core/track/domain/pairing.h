/* A join under way, as join.c and join_effects.c share it. It pairs each value of one path with
 * the value that stands in the same place on the other. */
#ifndef ASTL_TRACK_DOMAIN_PAIRING_H
#define ASTL_TRACK_DOMAIN_PAIRING_H

#include "track/domain/state.h"

typedef struct Pair {
    const Term *kept, *added, *joined;
} Pair;

typedef struct Join {
    const State *kept, *added;
    State *joined;
    Terms *terms;
    VECTOR(Pair) pairs;
    bool *is_done[2]; /* by slot, for `kept` and `added` */
    bool widens, is_forced;
    bool has_grown; /* the result covers more than `kept` */
    bool has_failed;
    unsigned differences;
} Join;

/* The counterparts of a term of `kept`, by the pairs made so far. */
Pair counterparts(const Join *join, const Term *term);
/* A place that leads to the instance on one path must do so on the other. */
bool is_paired_once(const Join *join, Pair values);
/* For `astl learn`, once memory and facts are joined. */
void join_effects(Join *join);

#endif
