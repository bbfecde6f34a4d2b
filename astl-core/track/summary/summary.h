/* track/summary/: takes a path through a call of a function whose body is known.
 *
 * A function's summary is a Context: what it starts with, and its outcomes, which are the states
 * at its exits. Each function has at most one general context, which serves any caller. It gets a
 * special one for each new way in which callers pass tracked values or function pointers to it.
 *
 * These hold at all times:
 *
 * - A context is written in the callee's own terms, and names nothing that is local to a caller.
 *   So callers that pass the same in share it.
 * - A complete context never changes, and its terms are never swept. An incomplete one, which is
 *   being explored or ran out of budget, is never applied.
 *
 * Start with `follow_body` in summary.c. context.h translates the caller's state for the callee,
 * and outcome.h translates each outcome back. exits.h compares outcomes, and statics.h knows which
 * functions can name a global. */
#ifndef ASTL_TRACK_SUMMARY_SUMMARY_H
#define ASTL_TRACK_SUMMARY_SUMMARY_H

#include "language/runtime/source_text.h"
#include "track/explore/explorer.h"

/* Explores the function if need be. Takes `entry`. If a bound prevents that, it returns NULL and
   sets `why`. */
const Context *context_for(Tracker *tracker, AstlFunction *function, State *entry,
                           const char **why);
void context_free(AstlVm *vm, Context *context);

/* For Tracker.follow_body. */
void follow_body(State *state, const CallSite *site);

/* Such a function gets no findings, and is explored only when a path leads into it. */
static inline bool is_from_system(const Tracker *tracker, const AstlFunction *function) {
    return lies_in_system_header(tracker->vm, function->definition);
}

#endif
