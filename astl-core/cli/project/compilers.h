/* Which compiler reads each source. A build for another target, or with another version of GCC, is
 * checked rightly only by its own compiler. */
#ifndef ASTL_CLI_PROJECT_COMPILERS_H
#define ASTL_CLI_PROJECT_COMPILERS_H

#include "cli/project/job.h"

/* Leaves each compilation the compiler that its database names if there is a plugin for that, and
   else gives it the default one and says so. ASTL_GCC overrides them all. */
void choose_compilers(Job *job);

/* What the compilation's compiler prints for --version. */
const char *compiler_version(Job *job, const Compilation *compilation);

#endif
