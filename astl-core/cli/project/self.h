/* Runs another command of this very `astl`. */
#ifndef ASTL_CLI_PROJECT_SELF_H
#define ASTL_CLI_PROJECT_SELF_H

#include "cli/project/job.h"

/* Returns the exit code. The command prints straight to the user, and so shows its progress line.
   On SIGINT, SIGTERM or SIGHUP this ends it, removes Job.scratch and dies of the signal. */
int run_self(Job *job, const Words *arguments);

#endif
