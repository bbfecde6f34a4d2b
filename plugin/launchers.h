/* Compiles that run under ccache or Icecream.
 *
 * Both take the preprocessor's output for all that a compile depends on. Rules, baselines and
 * comments are not in it, and the plugin adds nothing there. So unless `astl launch` has accounted
 * for them, the plugin declines in a way upon which each falls back to an ordinary compile. */
#ifndef PLUGIN_LAUNCHERS_H
#define PLUGIN_LAUNCHERS_H

#include "gcc.h"

/* Call it before GCC reads the source, and before the plugin reads any file. Returns false, having
   said why, if the compile cannot be checked on this machine. */
bool start_for_launchers(const plugin_name_args &plugin);
/* Call it last. */
void finish_for_launchers(const plugin_name_args &plugin);

/* Whether Icecream brought this compile from another machine, whose files it cannot reach. After
   any error, it is repeated there. */
bool is_on_icecream_node();

/* In its depend mode, ccache runs no preprocessor, and trusts the list of dependencies. */
void guard_depend_mode(const plugin_name_args &plugin);

#endif
