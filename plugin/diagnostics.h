/* Findings and errors, as GCC's own diagnostics. */
#ifndef PLUGIN_DIAGNOSTICS_H
#define PLUGIN_DIAGNOSTICS_H

#include "unit.h"

/* Returns whether GCC showed it. */
bool report_finding(const Sites &sites, const AstlFinding &finding);

/* Ends the group that holds the last finding and its notes. */
void end_findings();

/* Adds the rule file to GCC's line maps, so call it only once the source has been read. */
void report_rule_error(const AstlError &failure);
/* Likewise. It stays a warning under -Werror. */
void report_rule_warning(const AstlError &warning);

/* An error that belongs to no place. */
void report_problem(const std::string &text);

#endif
