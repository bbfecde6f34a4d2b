/* Tells the user what has been learnt, and what is still unknown. */
#ifndef ASTL_CLI_LEARN_REPORT_H
#define ASTL_CLI_LEARN_REPORT_H

#include "cli/learn/project.h"

/* Without `lists_all`, each list has only the functions that are called most. */
void print_report(Project *project, bool lists_all);

#endif
