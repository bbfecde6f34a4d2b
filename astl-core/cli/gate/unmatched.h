/* The names that the rules expected, by `expect_names`, and that no unit has. */
#ifndef ASTL_CLI_GATE_UNMATCHED_H
#define ASTL_CLI_GATE_UNMATCHED_H

#include "cli/gate/verdict.h"

/* Takes note of one entry of a result's `expected`; see findings/record.h. */
void add_expected_name(Verdict *verdict, const json_t *entry);
/* Prints a warning for each, unless the name may be in a unit that was not checked. */
void warn_of_unmatched_names(const Verdict *verdict);

#endif
