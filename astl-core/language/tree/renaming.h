/* Equality of trees up to the names of their locals. */
#ifndef ASTL_TREE_RENAMING_H
#define ASTL_TREE_RENAMING_H

#include "language/runtime/function.h"

/* Of two trees, or two lists of trees. */
Value builtin_equal_up_to_renaming(AstlVm *vm, Arguments arguments);

#endif
