/* The definitions of the unit's macros. */
#ifndef PLUGIN_SOURCE_DEFINITIONS_H
#define PLUGIN_SOURCE_DEFINITIONS_H

#include "gcc.h"

/* Call it before the source is read, so that no definition is lost to #undef. */
void watch_macros();

/* AstlSourceMethods.macro. Call it once the source has been read. */
const char *macro_definition(void *unit, size_t index);
/* False under -ftrack-macro-expansion=0. */
bool tracks_macros();

#endif
