/* Summarises the exported functions and all that they call. */
#ifndef ASTL_CLI_LEARN_SCHEDULE_H
#define ASTL_CLI_LEARN_SCHEDULE_H

#include "cli/learn/project.h"

/* Sets each Node.summary. Adds the pointers that are called through to Project.exported. */
void summarise_project(Project *project);

#endif
