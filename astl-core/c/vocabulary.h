/* The operators and node types that astl makes of C and C++. testsuite/plugin/vocabulary.sh keeps
 * the lists in step with the plugin, the tracker and GCC's headers. */
#ifndef ASTL_VOCABULARY_H
#define ASTL_VOCABULARY_H

/* Each is a list of words, with a space before and behind every one. */
extern const char OWN_OPERATORS[];
extern const char GCC_OPERATORS[]; /* for what has no form of its own */
extern const char NODE_TYPES[];
extern const char EVENT_TYPES[]; /* which only tracking machines see */

#endif
