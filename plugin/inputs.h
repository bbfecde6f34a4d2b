/* The files that a compile depends on. */
#ifndef PLUGIN_INPUTS_H
#define PLUGIN_INPUTS_H

#include "gcc.h"

/* Whether -MD or the like is on. */
bool lists_dependencies();
/* Adds a file to that list, if there is one. */
void add_dependency(const char *path);

/* Makes GCC read each header itself, although it finds a precompiled one. */
void pass_over_precompiled_headers();

/* The source and each header that has been read so far, some more than once. */
Vector<AstlInput> files_read();

#endif
