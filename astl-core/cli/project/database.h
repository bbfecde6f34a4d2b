/* A job's compilations, from its operands or a compilation database. */
#ifndef ASTL_CLI_PROJECT_DATABASE_H
#define ASTL_CLI_PROJECT_DATABASE_H

#include "cli/project/job.h"

#define DATABASE_NAME "compile_commands.json"

/* Adds the compilations that `-p` or the operands name. With both, those are the operands' entries.
 */
void add_inputs(Job *job, const char *command);
/* `path`, or the database in it if it is a directory. */
const char *database_file(AstlVm *vm, const char *path);
/* Adds the C and C++ entries of a compile_commands.json, or of the one in a directory. */
void read_database(Job *job, const char *path);
/* Adds one. Response files among the flags are read, and what names an output is left out. */
void add_compilation(Job *job, const char *directory, const char *source, const Words *flags);
/* The real path of each compilation's source. */
Words real_sources(Job *job);

#endif
