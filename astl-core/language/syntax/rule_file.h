/* Finding and reading rule files, with all that they import. */
#ifndef ASTL_SYNTAX_RULE_FILE_H
#define ASTL_SYNTAX_RULE_FILE_H

#include "language/runtime/error.h"

/* Reads and parses each file into Program.files, in the report's order of appearance. */
void load_rule_files(AstlVm *vm, const char *const *names, size_t count);

/* Whether it is one of the files under rules/lib. */
bool is_shipped_library(const RuleFile *file);

#endif
