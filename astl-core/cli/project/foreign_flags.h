/* Flags in a compilation database that another compiler wrote. */
#ifndef ASTL_CLI_PROJECT_FOREIGN_FLAGS_H
#define ASTL_CLI_PROJECT_FOREIGN_FLAGS_H

#include "cli/project/job.h"

/* Takes the flags that GCC refuses out of the compilations, and says so. */
void leave_out_foreign_flags(Job *job);

#endif
