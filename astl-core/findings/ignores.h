/* Comments that silence findings. docs/gate.md gives their form. */
#ifndef ASTL_FINDINGS_IGNORES_H
#define ASTL_FINDINGS_IGNORES_H

#include "findings/places.h"

#define IGNORE_MARK "astl-ignore:"

/* One id of one comment. */
typedef struct Ignore {
    struct Ignore *next;
    const char *id; /* interned */
    AstlPoint point;
    int line; /* that it silences */
    bool is_used;
} Ignore;

/* The first of a file, in the order written, or NULL. */
Ignore *ignores_of_file(AstlVm *vm, const char *path);

/* Marks the comments that say so as used. */
bool is_ignored(AstlVm *vm, const String *id, Place place);

#endif
