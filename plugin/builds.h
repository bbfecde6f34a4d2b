/* A plugin works only in the build of GCC whose headers it was compiled with. An installation may
 * hold one for each of several compilers, and the first hands over to the others.
 *
 * Nothing here uses GCC's symbols or structures, since the running GCC may be any. */
#ifndef PLUGIN_BUILDS_H
#define PLUGIN_BUILDS_H

#include "gcc.h"

/* The file that this code was loaded from. */
const char *own_path();

/* Whether this plugin was built for the running GCC, wherever that has been moved since. */
bool is_built_for(const plugin_gcc_version &running);

/* Starts the installed plugin that was built for the running GCC, and returns what its plugin_init
   does. If there is none, says so and fails. */
int start_other_build(plugin_name_args *plugin, plugin_gcc_version *running);

#endif
