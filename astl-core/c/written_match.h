/* A patch for a rule with quotes is made from the code as it is written. */
#ifndef ASTL_C_WRITTEN_MATCH_H
#define ASTL_C_WRITTEN_MATCH_H

#include "c/written.h"

/* Call it right after a transformation rule has matched `*match`. Replaces both trees by new
   references: to copies that have written nodes wherever a quote has matched, or else to the same.
   Returns why no patch should be made, or NULL. */
const char *spell_out(AstlVm *vm, Tree **match, Tree **replacement);

#endif
