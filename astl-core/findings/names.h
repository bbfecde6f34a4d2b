/* Builtins for rules that are given the names of things in the code, as in a project's tables.
 *
 * A name that one unit lacks may well be in another, so a compile cannot call it a mistake. It only
 * notes in its result file which of the expected names it has, and cli/gate/unmatched.h sums that
 * up. docs/language/builtins.md describes each builtin. */
#ifndef ASTL_FINDINGS_NAMES_H
#define ASTL_FINDINGS_NAMES_H

#include "findings/finding.h"

Value builtin_expect_names(AstlVm *vm, Arguments arguments);
Value builtin_nearest_name(AstlVm *vm, Arguments arguments);

#endif
