/* Takes from astl.conf the options that the command line leaves open. A command needs no code for
 * that, but each of its long options must be among the keys in conf_file.c. */
#ifndef ASTL_CLI_PROJECT_CONF_H
#define ASTL_CLI_PROJECT_CONF_H

#include "cli/project/job.h"

/* Adds `--no-config`, and a `--no-KEY` for each of the options that has a key. */
void add_conf_options(AstlVm *vm, Options *options);

/* For after the command line has been read into the options. */
void apply_conf(Job *job, const JobCommand *command, const Options *options);

#endif
