/* What rules may reach beyond their unit. */
#ifndef ASTL_SANDBOX_H
#define ASTL_SANDBOX_H

#include "astl.h"

/* Comes first in each builtin that opens a file, starts a program or reads the environment. Fails
   in a sandbox. Elsewhere it marks the findings as resting on more than sources and rules, so that
   no cache keeps them. */
void reach_outside(AstlVm *vm, const char *builtin);

#endif
