/* Findings, on their way from a rule to the host. */
#ifndef ASTL_FINDING_H
#define ASTL_FINDING_H

#include "runtime/map.h"
#include "runtime/memory.h"
#include "runtime/value.h"

typedef struct Findings {
    Map policies; /* by id */
    VECTOR(const char *) excluded;
    Map seen;
    size_t error_count;
    bool drops_notes; /* since the last finding was not shown */
} Findings;

/* What a finding or a step of its path points at. */
typedef struct Place {
    Tree *tree;  /* or NULL */
    bool at_end; /* its closing brace */
} Place;

typedef struct Events {
    VECTOR(AstlEvent) steps;
    int depth; /* of calls, behind the last step */
    Place end; /* where the path ends, if not at the finding */
} Events;

Place place_of_node(const AstlVm *vm, const FlowNode *node);
/* Applies the policies and exclusions, and hands on what is new. `id` is NULL for a note.
   `events` is NULL or the path up to `place`, to which the finding's own step is added. */
void report_finding(AstlVm *vm, AstlSeverity severity, String *id, Place place, const char *text,
                    Events *events);
/* A match of a transformation rule, with a patch or else the reason for none. Returns whether the
   host showed it. */
bool report_rewrite(AstlVm *vm, String *id, Place place, const char *text, const AstlPatch *patch,
                    const char *reason);
/* Whether neither the id is disabled nor the place excluded. */
bool is_wanted(AstlVm *vm, const String *id, const Tree *where);
/* A note that does not depend on the finding before it. */
void report_lone_note(AstlVm *vm, Place place, const char *text);
void findings_close(AstlVm *vm);

#endif
