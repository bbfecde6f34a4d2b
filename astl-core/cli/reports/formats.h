/* cli/reports/: the forms in which people and other tools see results. This header has those for
 * code review, listing.h plain text, patches.h diffs, and picture.h drawings of graphs and
 * machines.
 *
 * A report on findings is made from the merged SARIF log alone, so all of them agree, and each says
 * what was not checked. Text from the user's code is escaped for the form that it goes into. */
#ifndef ASTL_CLI_REPORTS_FORMATS_H
#define ASTL_CLI_REPORTS_FORMATS_H

#include "findings/json.h"

/* GitLab's Code Quality report. */
void format_gitlab(AstlVm *vm, const json_t *sarif, Buffer *to);
/* GitHub's workflow commands, one a line. */
void format_github(AstlVm *vm, const json_t *sarif, Buffer *to);
/* One page that needs no other file. Reads the sources. */
void format_html(AstlVm *vm, const json_t *sarif, Buffer *to);

#define SARIF_RESULTS "runs.0.results"
#define SARIF_FAILURES "runs.0.invocations.0.toolExecutionNotifications"
#define SARIF_STEPS "codeFlows.0.threadFlows.0.locations"

/* A SARIF location. Columns count code points from 1, and are 0 if not known. */
typedef struct Spot {
    const char *path;     /* from the root, or absolute; "" for none */
    const char *function; /* or "" */
    const char *text;     /* its message, or "" */
    int line, column, caret_column;
    int end_column; /* behind the last; 0 if that is on another line */
} Spot;

Spot spot_of(AstlVm *vm, const json_t *location);
/* Of a result or a failure, with its message. */
Spot main_spot(AstlVm *vm, const json_t *entry);
/* "FILE:LINE", or "". */
const char *spot_name(AstlVm *vm, Spot spot);
const json_t *rule_of_result(const json_t *sarif, const json_t *result);

#endif
