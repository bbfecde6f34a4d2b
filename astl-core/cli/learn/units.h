/* The work that `astl learn` does on each unit, before and after the summaries are made. GCC runs
 * only once: the rules get the unit from a file that holds just what they need. */
#ifndef ASTL_CLI_LEARN_UNITS_H
#define ASTL_CLI_LEARN_UNITS_H

#include "cli/project/pieces.h"

#define SKETCH_SUFFIX ".sketch"

/* A piece for each compilation of the job, with a unit file and a sketch in the cache. */
Pieces sketch_units(Runs *runs);

/* Runs the rules on each of these pieces' `unit`, with the summaries in that file. A result from
   the cache holds as long as the records that it has consulted do. Returns how many did. */
size_t check_sketched_units(Runs *runs, const Pieces *pieces, const char *summaries, size_t budget);

#endif
