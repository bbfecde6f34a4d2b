/* The regular transformation rules, run on a unit: each match becomes a finding, or a mutant. */
#ifndef ASTL_REWRITE_REWRITES_H
#define ASTL_REWRITE_REWRITES_H

#include "base/map.h"
#include "language/runtime/value.h"

typedef struct Rewrites {
    const char *mutant_directory; /* NULL to make findings */
    AstlMutantCounts counts;
    Map files; /* by path; see rewrite/rewrites.c */
} Rewrites;

void run_rewrites(AstlVm *vm, Tree *root);
void rewrites_close(AstlVm *vm);

#endif
