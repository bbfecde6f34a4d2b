/* The engine for machines that derive from `value_tracker`: path facts, tracked values and
 * summaries. */
#ifndef ASTL_TRACK_TRACKER_H
#define ASTL_TRACK_TRACKER_H

#include "language/tree/machine.h"

enum { DEFAULT_BUDGET = 200000 };

typedef struct TrackerSettings {
    size_t budget; /* steps of a tracking machine in one function */
} TrackerSettings;

extern const Native tracking_builtins[];

void run_tracker(MachineRun *run, const Machine *machine);

/* A finding from a rule of such a machine waits until its path is known to count. */
void raise_tracked_finding(const Activation *activation, AstlSeverity severity, String *id,
                           Place place, const char *text);

#endif
