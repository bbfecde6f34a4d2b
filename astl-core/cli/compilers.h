/* Which compiler reads each source. A build for another target, or with another version of GCC, is
 * checked rightly only by its own compiler. */
#ifndef ASTL_CLI_COMPILERS_H
#define ASTL_CLI_COMPILERS_H

#include "cli/job.h"

/* Leaves each compilation the compiler that its database names if there is a plugin for that, and
   else gives it the default one and says so. ASTL_GCC overrides them all. */
void choose_compilers(Job *job);

/* A text that changes with the compilation's compiler, and with the plugin that this loads. */
const char *compiler_identity(Job *job, const Compilation *compilation);

#endif
