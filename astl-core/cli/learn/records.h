/* Writes the summaries file of a project that has been learnt. */
#ifndef ASTL_CLI_LEARN_RECORDS_H
#define ASTL_CLI_LEARN_RECORDS_H

#include "cli/learn/project.h"

/* Leaves the file alone, and returns false, if it would stay the same: each compile depends on it.
 */
bool write_records(Project *project, const char *path);

#endif
