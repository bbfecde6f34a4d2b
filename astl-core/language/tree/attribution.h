/* Attribution rules: the report's chapter 7. */
#ifndef ASTL_TREE_ATTRIBUTION_H
#define ASTL_TREE_ATTRIBUTION_H

#include "language/runtime/function.h"
#include "language/runtime/program.h"

void run_attribution(AstlVm *vm, const RuleSet *set, Tree *root);
/* Lends the tree that a rule set was called with: its argument, or else `root`. */
Tree *tree_or_root(AstlVm *vm, Arguments arguments);
/* The native behind a named set. Its data is the RuleSet. */
Value run_named_attribution(AstlVm *vm, Arguments arguments);

#endif
