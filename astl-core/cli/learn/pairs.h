/* Infers, for libraries without source, which function releases the result of which. */
#ifndef ASTL_CLI_LEARN_PAIRS_H
#define ASTL_CLI_LEARN_PAIRS_H

#include "cli/learn/project.h"

/* For a RESULT_LINE or an ARGUMENT_LINE. */
void add_use(Project *project, const Words *fields);
/* Fills in Project.pairs, and has summaries record the calls of both functions. */
void infer_pairs(Project *project);

#endif
