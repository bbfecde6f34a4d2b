/* What `astl init` can tell about a project from the names of its files. */
#ifndef ASTL_CLI_PROJECT_DISCOVERY_H
#define ASTL_CLI_PROJECT_DISCOVERY_H

#include "base/files.h"

typedef struct Project {
    const char *top; /* real */
    Words builds;    /* directories with a compile_commands.json, from `top`; the likeliest first */
} Project;

/* Looks in and below the current directory, and then in those above it that belong to the same
   project. */
Project find_project(AstlVm *vm);

/* Says how the build system in this directory makes a database. */
void print_database_advice(AstlVm *vm, const char *top, FILE *to);

#endif
