/* Compiles sources as if some files had changed, without changing them. */
#ifndef ASTL_CLI_PROJECT_TRIAL_H
#define ASTL_CLI_PROJECT_TRIAL_H

#include "cli/project/job.h"

/* `copies` leads from the real path of each changed file, as real_path gives it, to the absolute
   path of its new contents. Returns true if the compilation reads none of them, or succeeds with
   the copies. Otherwise prints why not. */
bool compiles_with(Job *job, const Compilation *compilation, const Map *copies);

#endif
