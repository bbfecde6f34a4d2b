/* The operators and node types that astl makes of C and C++.
 * testsuite/plugin/patterns/vocabulary.sh keeps the lists in step with the plugin, the tracker and
 * GCC's headers. */
#ifndef ASTL_C_VOCABULARY_H
#define ASTL_C_VOCABULARY_H

#include "language/runtime/hooks.h"

extern const Vocabulary C_VOCABULARY;

#endif
