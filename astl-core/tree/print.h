/* Print rules and operator rules: the report's chapters 10 and 11. */
#ifndef ASTL_PRINT_H
#define ASTL_PRINT_H

#include "compile/program.h"
#include "runtime/function.h"

String *print_tree(AstlVm *vm, const RuleSet *set, Tree *root);
/* The native behind a named set. Its data is the RuleSet. */
Value run_named_printing(AstlVm *vm, Arguments arguments);

#endif
