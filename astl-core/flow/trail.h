/* The way that a machine came, for the path that a finding shows. Paths share their beginnings. */
#ifndef ASTL_TRAIL_H
#define ASTL_TRAIL_H

#include "flow/graph.h"
#include "findings/finding.h"

typedef enum TrailKind { TRAIL_EVENT, TRAIL_BRANCH, TRAIL_CALL, TRAIL_RETURN } TrailKind;

typedef struct Trail {
    const struct Trail *before;
    TrailKind kind;
    uint32_t subject; /* for an event: which of a path's instances it concerns */
    const FlowNode *node;
    const char *text; /* an event's words, or a branch's label */
} Trail;

const Trail *trail_add(AstlVm *vm, Arena *arena, Trail step);

/* Fills `kept` with the steps that matter for `subject`, the latest first: its events, the calls
   that they happen in, and the last branches. Returns their number. */
size_t select_steps(const Trail *trail, uint32_t subject, bool with_branches, const Trail **kept,
                    size_t room);

/* Appends those steps in order. Their texts go in `arena`. */
void trail_events(AstlVm *vm, Arena *arena, const Trail *trail, uint32_t subject, Events *events);

#endif
