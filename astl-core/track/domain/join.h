/* Merges two paths. Where a place holds different values on the two, the pair gets a new term,
 * and the same pair gets the same term everywhere, so that copies stay copies. Paths merge only
 * if that pairs up their instances one to one, each in the same state. */
#ifndef ASTL_TRACK_DOMAIN_JOIN_H
#define ASTL_TRACK_DOMAIN_JOIN_H

#include "track/domain/state.h"

typedef enum Likeness { UNLIKE, COVERED, JOINED } Likeness;
/* Compares `added` with `kept`, whose instances look the same. For JOINED, `joined` covers both,
   and `differences` counts the values in which they differ: with more than one, it also covers
   paths that neither does. */
Likeness join_states(const State *kept, const State *added, bool widens, State **joined,
                     unsigned *differences);
/* Likewise for a summary, whatever the acts of the two are. Those that differ are blurred. */
Likeness force_join(const State *kept, const State *added, bool widens, State **joined,
                    unsigned *differences);

#endif
