/* The way that a machine came, for the path that a finding shows. Paths share their beginnings. */
#ifndef ASTL_FLOW_TRAIL_H
#define ASTL_FLOW_TRAIL_H

#include "flow/graph.h"
#include "language/tree/machine.h"

typedef enum TrailKind { TRAIL_EVENT, TRAIL_BRANCH, TRAIL_CALL, TRAIL_RETURN } TrailKind;

typedef struct Trail {
    const struct Trail *before;
    TrailKind kind;
    uint32_t subject; /* for an event: which of a path's instances it concerns */
    const FlowNode *node;
    const char *text; /* an event's words, or a branch's label */
} Trail;

const Trail *trail_add(AstlVm *vm, Arena *arena, Trail step);

/* Adds a step to the activation's trail. `text` is copied. */
void add_event(Activation *activation, const char *text);

/* Fills `kept` with the steps that matter for `subject`, the latest first: its events, the calls
   that they happen in, and the last branches. Returns their number. */
size_t select_steps(const Trail *trail, uint32_t subject, bool with_branches, const Trail **kept,
                    size_t room);

typedef struct Events {
    VECTOR(AstlEvent) steps;
    int depth;       /* of calls, behind the last step */
    Place end;       /* where the path ends, if not at the finding */
    Place last_call; /* among the steps */
    bool is_further; /* its line has a finding of this id already, so the host gets a note */
} Events;

/* A step within a summary has no place, so it stands at the call, and says where it happens. */
void add_path_step(AstlVm *vm, Events *events, Place place, const char *text);
/* Appends those steps in order. */
void trail_events(AstlVm *vm, const Trail *trail, uint32_t subject, Events *events);

#endif
