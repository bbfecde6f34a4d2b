/* The findings of all units as one SARIF run. */
#ifndef ASTL_CLI_GATE_MERGE_H
#define ASTL_CLI_GATE_MERGE_H

#include "cli/gate/verdict.h"

/* The items are sorted. Lent. */
json_t *merged_sarif(Verdict *verdict, const Items *items);
/* Cuts the run down to what GitHub takes, and says so there and on standard error. */
void fit_to_github(Verdict *verdict, json_t *sarif);

#endif
