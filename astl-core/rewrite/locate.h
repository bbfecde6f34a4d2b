/* Finds the text of the nodes that a patch touches. GCC folds and moves code, and macros hide some,
 * so a node's range is only a hint: the text there must align with the node exactly (c/align.h). */
#ifndef ASTL_REWRITE_LOCATE_H
#define ASTL_REWRITE_LOCATE_H

#include "c/macros.h"
#include "c/written.h"

typedef struct Locator {
    AstlVm *vm;
    const Macros *macros;
    const CodeFile *file;
    Map *checked;       /* the nodes of the translation unit that no macro breaks apart */
    const char *reason; /* why the last function that failed did */
} Locator;

/* Sets the reason, and returns false. */
bool refuse(Locator *locator, const char *reason);

/* An "empty" node that stands for no text at all. */
bool is_absent(const Tree *node, Extent extent);
/* Refuses if the extent is not known, or has a directive in it. */
bool check_extent(Locator *locator, Extent extent);

/* A node and those above it, the root first, with the position of each in its parent. */
typedef struct Lineage {
    Trees nodes;
    Positions positions;
} Lineage;

/* The text of the node at `depth`, with the parentheses around it. */
bool locate(Locator *locator, const Lineage *lineage, size_t depth, Extent *extent);

/* Fails if `node` was read from the arguments of a macro whose use is no part of `match`. */
bool check_surroundings(Locator *locator, const Tree *node, const Tree *match);

/* A node's text, taken apart. Each part means what the subtree in its position means. */
typedef struct Form {
    const Tree *node;
    const Written *written;
    Extent whole;      /* within any parentheses, and casts that the tree has lost */
    size_t part_count; /* the node's arity, or 0 if its subtrees have no text of their own */
} Form;

/* Fails unless `extent` is the text of `node`. */
bool split(Locator *locator, const Tree *node, Extent extent, Form *form);
/* NO_EXTENT if there is no such part. */
Extent part_of(const Locator *locator, const Form *form, size_t position);

#endif
