/* Trees in the notation of tree expressions, so that a dump can be pasted into a rule. */
#ifndef ASTL_DUMP_H
#define ASTL_DUMP_H

#include "tree/tree.h"

/* Appends the tree on one line. Past `width` bytes, it stops with "..." and returns false. */
bool add_tree_on_one_line(AstlVm *vm, Buffer *to, const Tree *tree, size_t width);

#endif
