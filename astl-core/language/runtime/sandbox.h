/* What rules may reach outside the process. */
#ifndef ASTL_RUNTIME_SANDBOX_H
#define ASTL_RUNTIME_SANDBOX_H

#include "astl.h"

#include <sys/stat.h>

/* For a builtin that reads or writes outside the process. Fails in the sandbox, and otherwise
   notes that the findings may depend on more than the unit and the rules. */
void reach_outside(AstlVm *vm, const char *builtin);

/* Whether the name ends in ".ast". */
bool has_rule_suffix(const char *name);

/* In the sandbox, rules may be imported from below this directory, which the user has chosen. */
void admit_directory(AstlVm *vm, const char *directory, size_t length);
/* Whether the file, which has this status, may be read as rules. An error would show its text. */
bool may_load_rules(AstlVm *vm, const char *path, const struct stat *status, bool is_import);

#endif
