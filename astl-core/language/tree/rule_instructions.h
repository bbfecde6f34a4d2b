/* The instructions that act on the running machine, transformation or trace. */
#ifndef ASTL_TREE_RULE_INSTRUCTIONS_H
#define ASTL_TREE_RULE_INSTRUCTIONS_H

#include "language/runtime/vm.h"

/* Returns how far to jump. */
int32_t execute_for_rule(AstlVm *vm, const Frame *frame, const Instruction *i);

#endif
