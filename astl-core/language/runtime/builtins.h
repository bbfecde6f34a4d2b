/* The language's own builtins; other parts add theirs through hooks.h. Each table ends in a zeroed
 * entry. The report's chapter 14 reserves the names in the `reserved` tables; a program may define
 * its own function for any other. */
#ifndef ASTL_RUNTIME_BUILTINS_H
#define ASTL_RUNTIME_BUILTINS_H

#include "language/runtime/function.h"

extern const Native reserved_value_builtins[], value_builtins[];
extern const Native list_builtins[], text_builtins[], format_builtins[], json_builtins[];
extern const Native reserved_stream_builtins[];
extern const Native reserved_tree_builtins[], tree_builtins[], renaming_builtins[];
extern const Native location_builtin;

#endif
