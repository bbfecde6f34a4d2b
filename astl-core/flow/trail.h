/* The way that a machine came, for the path that a finding shows. Paths share their beginnings. */
#ifndef ASTL_TRAIL_H
#define ASTL_TRAIL_H

#include "flow/graph.h"
#include "report/finding.h"

typedef enum TrailKind { TRAIL_EVENT, TRAIL_BRANCH, TRAIL_CALL, TRAIL_RETURN } TrailKind;

typedef struct Trail {
    const struct Trail *before;
    TrailKind kind;
    uint32_t subject; /* for an event: which of a path's instances it concerns */
    const FlowNode *node;
    const char *text; /* an event's words, or a branch's label */
} Trail;

const Trail *trail_add(AstlVm *vm, Arena *arena, Trail step);

/* Appends the steps that matter for `subject`: its events, the calls that they happen in, and
   the last branches. Their texts go in `arena`. */
void trail_events(AstlVm *vm, Arena *arena, const Trail *trail, uint32_t subject, Events *events);

#endif
