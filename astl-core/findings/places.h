/* Where a finding stands: its tokens, and the functions around it and on its path. */
#ifndef ASTL_FINDINGS_PLACES_H
#define ASTL_FINDINGS_PLACES_H

#include "findings/finding.h"

/* The text of a place. For code from a macro, that is the macro's use with its arguments. */
typedef struct Span {
    const char *file; /* interned; NULL if there is no place */
    AstlPoint caret, first, last;
} Span;

Span span_of(AstlVm *vm, Place place);

typedef struct Definition {
    const Tree *tree;
    Span span;
    const char *name;             /* qualified */
    const AstlFunction *function; /* NULL without a graph */
} Definition;

typedef VECTOR(const Definition *) Definitions;

/* Reads a file's tokens once. NULL if it cannot be read. */
const struct Text *tokens_of_file(AstlVm *vm, const char *path);

/* The innermost function of the unit that holds the span's caret, or NULL. */
const Definition *definition_around(AstlVm *vm, Span span);

/* Adds the functions that the finding and its events stand in, and those that they may call on the
   way there: a path shows no step in a callee that fails to release a lock. */
void add_path_definitions(AstlVm *vm, const AstlFinding *finding, Definitions *to);

void places_close(AstlVm *vm);

#endif
