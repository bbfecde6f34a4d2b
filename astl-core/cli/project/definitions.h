/* Loaded rules as they were written, for the commands that describe them. */
#ifndef ASTL_CLI_PROJECT_DEFINITIONS_H
#define ASTL_CLI_PROJECT_DEFINITIONS_H

#include "cli/project/job.h"
#include "language/syntax/syntax.h"

typedef struct Definition {
    const RuleFile *file;
    const Syntax *syntax;
} Definition;

typedef VECTOR(Definition) Definitions;

/* All clauses and definitions, in the order of loading. The files stay the rules'. */
Definitions read_definitions(Job *job, const AstlVm *rules);

/* The members of a machine, behind those that it inherits. */
void add_members(Job *job, const Definitions *all, Definition machine, Definitions *members);

/* The name that a call's callee is written as; "" for any other callee, and for what is no call. */
const char *called_name(const Syntax *syntax);

/* The string that `syntax` is a literal of, or NULL. */
const char *literal_text(const Syntax *syntax);

/* Calls `visit` for each call in `syntax` and below it. */
typedef void CallVisitor(const Syntax *call, void *data);
void visit_calls(const Syntax *syntax, CallVisitor *visit, void *data);

#endif
