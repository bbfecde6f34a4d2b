/* Expressions as C, for messages. */
#ifndef ASTL_C_SPELLING_H
#define ASTL_C_SPELLING_H

#include "language/runtime/function.h"

extern const Native spelling_builtins[];

/* Appends an expression for a message: as written if that is short and no macro made it, else
   rebuilt from the tree. */
void add_spelling(AstlVm *vm, Buffer *to, const Tree *tree);

#endif
