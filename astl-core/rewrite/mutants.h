/* A directory of mutants, with its lists. docs/mutants.md describes them. Compiles that run at the
 * same time may share one. */
#ifndef ASTL_REWRITE_MUTANTS_H
#define ASTL_REWRITE_MUTANTS_H

#include "base/map.h"
#include "base/process.h"
#include "language/runtime/tree.h"

typedef struct RuleMatch {
    Tree *node;
    String *rule;
    const char *reason; /* why there is no patch, or NULL */
    AstlPatch patch;
} RuleMatch;

typedef struct Mutants {
    AstlVm *vm;
    const char *directory;
    const char *unit;    /* as the lists name it */
    Words made, skipped; /* rows of the lists */
    Map rows, file_digests;
} Mutants;

Mutants mutants_open(AstlVm *vm, const char *directory, const Tree *root);
/* Writes the mutant, if the match has a patch. */
void add_mutant(Mutants *mutants, const RuleMatch *match);
/* Puts the unit's rows in the place of its earlier ones, and deletes the mutants that only those
   listed. */
AstlMutantCounts mutants_close(Mutants *mutants);

#endif
