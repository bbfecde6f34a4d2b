/* Ties nodes to their text. GCC folds and moves code before we see it, and macros hide some, so a
 * node's range is only a hint: the text there is read again, and must have the node's shape. */
#ifndef ASTL_REWRITE_TIE_H
#define ASTL_REWRITE_TIE_H

#include "c/written.h"
#include "language/tree/walk.h"

typedef struct Tie {
    AstlVm *vm;
    CodeText code;
    const char *file;   /* interned */
    const char *reason; /* why the last function that failed did */
} Tie;

/* Sets the reason, and returns false. */
bool refuse(Tie *tie, const char *reason);

bool is_constant(const Tree *node);
/* An "empty" node that stands for no text at all. */
bool is_absent(const Tree *node, Extent extent);

/* A node and those above it, the root first, with the position of each in its parent. */
typedef struct Lineage {
    Trees nodes;
    VECTOR(uint32_t) positions;
} Lineage;

/* The text of the node at `depth`, with the parentheses around it. */
bool locate(Tie *tie, const Lineage *lineage, size_t depth, Extent *extent);

/* Fails if `node` was read from the arguments of a macro whose use is no part of `match`. */
bool check_surroundings(Tie *tie, const Tree *node, const Tree *match);

/* Reads `extent` as `node`, within any parentheses and casts that the tree has lost. On success,
   each part means what the subtree in its position means, and the caller frees the parts. */
bool split(Tie *tie, const Tree *node, Extent extent, Form *form);

#endif
