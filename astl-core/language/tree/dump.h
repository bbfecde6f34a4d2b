/* Trees in the notation of tree expressions, so that a dump can be pasted into a rule. */
#ifndef ASTL_TREE_DUMP_H
#define ASTL_TREE_DUMP_H

#include "language/runtime/tree.h"

/* Appends the tree on one line. Past `width` bytes, it stops with "..." and returns false. */
bool add_tree_on_one_line(AstlVm *vm, Buffer *to, const Tree *tree, size_t width);

/* Prints it over as many lines as it needs. */
void dump_tree(AstlVm *vm, const Tree *root, FILE *to);

/* Prints the outermost nodes that pass the test, each with its place and its ancestors, and returns
   their number. A block in which none passes is cut to `("compound_statement" *)`. */
typedef bool TreeTest(AstlVm *vm, const Tree *tree, const void *data);
size_t dump_trees_at(AstlVm *vm, Tree *root, TreeTest *test, const void *data, FILE *to);

#endif
