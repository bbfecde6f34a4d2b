/* Findings as text. */
#ifndef ASTL_CLI_REPORTS_LISTING_H
#define ASTL_CLI_REPORTS_LISTING_H

#include "findings/json.h"

/* What the paths of a merged run start from. */
#define MERGED_BASE "SRCROOT"
/* That directory, as a real path. */
const char *root_of_run(AstlVm *vm, const json_t *sarif);

/* Prints the results and the failures of a merged run, as GCC would. */
void print_results(AstlVm *vm, const json_t *sarif, FILE *to);
void print_failures(AstlVm *vm, const json_t *sarif, FILE *to);

#endif
