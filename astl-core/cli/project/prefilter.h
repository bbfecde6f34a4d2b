/* Tells from their text which C sources cannot call a function, so that they need no compile. */
#ifndef ASTL_CLI_PROJECT_PREFILTER_H
#define ASTL_CLI_PROJECT_PREFILTER_H

#include "cli/project/job.h"

/* Takes out compilations whose code, outside system headers, lacks one of the names whatever its
   macros expand to. Any doubt keeps a compilation in. */
void leave_out_sources_without(Job *job, const Words *names);

#endif
