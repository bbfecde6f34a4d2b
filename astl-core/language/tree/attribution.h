/* Attribution rules: the report's chapter 7. */
#ifndef ASTL_ATTRIBUTION_H
#define ASTL_ATTRIBUTION_H

#include "language/runtime/program.h"
#include "language/runtime/function.h"

void run_attribution(AstlVm *vm, const RuleSet *set, Tree *root);
/* Lends the tree that a rule set was called with: its argument, or else `root`. */
Tree *tree_or_root(AstlVm *vm, Arguments arguments);
/* The native behind a named set. Its data is the RuleSet. */
Value run_named_attribution(AstlVm *vm, Arguments arguments);

#endif
