/* The lines of a git work tree that differ from a revision. */
#ifndef ASTL_CLI_GATE_CHANGES_H
#define ASTL_CLI_GATE_CHANGES_H

#include "base/map.h"

typedef struct Changes {
    const char *top; /* of the work tree; real */
    Map tracked;     /* by real path; see changes.c */
} Changes;

/* For the work tree around `directory`, as it is now, against the commit at which it parted from
   `revision`. Fails if git does. */
Changes read_changes(AstlVm *vm, const char *directory, const char *revision);

/* Whether one of these lines is new, or one between them is gone. A file of the work tree that git
   does not track is all new. `path` comes from real_path. */
bool has_changed(const Changes *changes, const char *path, int first, int last);

#endif
