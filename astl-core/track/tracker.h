/* track/: the engine for machines that derive from `value_tracker`. It walks only the paths that
 * the conditions allow, and follows values through copies, memory and calls.
 *
 * It has three folders, and each includes only those before it: domain/ is what is known on one
 * path, explore/ walks one function, and summary/ carries paths through calls. On top of them,
 * tracker.c chooses the functions to explore, and builtins.c lets rules ask about a path. A fourth
 * folder, learn/, uses the engine to write summaries for other units.
 *
 * These hold at all times:
 *
 * - The engine knows no check. What differs between machines, they say themselves (see Traits).
 * - It looks for faults and proves nothing. Where it cannot know, it gives up on the value, and a
 *   trace says so.
 * - Its work is limited by counts (domain/bounds.h), never by the clock, so results repeat.
 *
 * docs/engine.md is the introduction, and docs/tracking.md the reference for those who write
 * rules. This header is all that the rest of the core needs. */
#ifndef ASTL_TRACK_TRACKER_H
#define ASTL_TRACK_TRACKER_H

#include "language/tree/machine.h"
#include "track/domain/bounds.h"

extern const Native tracking_builtins[];

void run_tracker(MachineRun *run, const Machine *machine);

/* For learn/, which asks machines about calls and explores without one. */
struct Tracker;
void open_tracker(struct Tracker *tracker, MachineRun *run, const Machine *machine,
                  size_t function_count);
void close_tracker(struct Tracker *tracker);

#endif
