/* Print rules and operator rules: the report's chapters 10 and 11. */
#ifndef ASTL_TREE_PRINT_H
#define ASTL_TREE_PRINT_H

#include "language/runtime/function.h"
#include "language/runtime/program.h"

String *print_tree(AstlVm *vm, const RuleSet *set, Tree *root);
/* Whether `gentext` has any. */
bool has_print_rules(const AstlVm *vm);
/* While a patch is printed, the node and its clones print as `text`, whatever the rules say. */
void print_as(AstlVm *vm, Tree *node, const char *text);
/* The native behind a named set. Its data is the RuleSet. */
Value run_named_printing(AstlVm *vm, Arguments arguments);

#endif
