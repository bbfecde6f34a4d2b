/* Which of a machine's rules can still act at a call. Most never will, and each instance passes a
 * call on many paths. */
#ifndef ASTL_TRACK_EXPLORE_LISTENERS_H
#define ASTL_TRACK_EXPLORE_LISTENERS_H

#include "track/explore/explorer.h"

typedef struct Listeners {
    const Rules *rules;
    uint64_t silent; /* a bit for each of the first rules */
    uint64_t states; /* in which one of the others can act */
} Listeners;
Listeners *listeners_at(Tracker *tracker, const FlowNode *node);
/* Like run_rules. */
void run_listeners(Activation *activation, Listeners *listeners);

#endif
