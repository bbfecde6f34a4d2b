/* Compiles that run under ccache or Icecream.
 *
 * Both first run the preprocessor on their own, and take its output for all that the compile
 * depends on. So the plugin appends to that output, and to no other, what else it reads. */
#ifndef PLUGIN_LAUNCHERS_H
#define PLUGIN_LAUNCHERS_H

#include "gcc.h"

/* Call it before GCC reads the source, and before the plugin reads any file. */
void detect_launchers(const plugin_name_args &plugin);

/* If so, the rules must be loaded although they will not run. */
bool is_preprocessing_for_launcher();
/* Call it last, once GCC has closed its output. */
void finish_for_launchers(const char *plugin_path);

/* Whether Icecream brought this compile from another machine, whose files it cannot reach. */
bool is_on_icecream_node();
/* Makes whatever needs that machine an error, upon which Icecream repeats the compile there.
   Returns false if an argument does. */
bool prepare_for_node(const plugin_name_args &plugin, AstlVm *vm);

/* In its depend mode, ccache runs no preprocessor, and trusts the list of dependencies. */
void guard_depend_mode();

#endif
