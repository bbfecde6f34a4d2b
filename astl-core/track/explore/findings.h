/* Findings wait until their exploration is known to count. One about a value that a caller passed
 * in is that caller's fault, and is reported at its call. */
#ifndef ASTL_TRACK_EXPLORE_FINDINGS_H
#define ASTL_TRACK_EXPLORE_FINDINGS_H

#include "track/explore/explorer.h"

/* A finding from a rule of such a machine waits until its path is known to count. */
void raise_tracked_finding(const Activation *activation, AstlSeverity severity, String *id,
                           Place place, const char *text);
void add_pending(const Activation *activation, Pending pending);
/* Makes what the callee found about its inputs the caller's fault. */
void blame_caller(State *state, const Context *context, const Ids *inputs);
/* Reports or passes on what an exploration has found. */
void settle_findings(Explorer *explorer);
void run_postponed(Tracker *tracker);
/* For Domain.on_give_up: tells the user why there may be no finding. */
void trace_giving_up(const State *state, const Tracked *tracked, const char *why);
/* The callee's steps that concern `subject`, as steps of the caller's instance `id`. */
const Trail *splice_trail(State *state, const Trail *callee, uint32_t subject, uint32_t id,
                          bool has_returned);

#endif
