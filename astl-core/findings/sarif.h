/* The parts of a SARIF 2.1.0 log. Each function returns a new value, and takes those it is given.
 */
#ifndef ASTL_FINDINGS_SARIF_H
#define ASTL_FINDINGS_SARIF_H

#include "findings/json.h"
#include "findings/places.h"

/* What a unit's relative paths start from: the directory of the compile. */
#define UNIT_BASE "PWD"

/* With one run, whose relative paths start at `directory`, which it calls `base`. The run has
   failed if there are any notifications. */
json_t *sarif_log(AstlVm *vm, const char *base, const char *directory, json_t *rules,
                  json_t *results, json_t *notifications);

/* `summary` may be NULL, and `cwe` 0. */
json_t *sarif_rule(AstlVm *vm, const char *id, const char *summary, int cwe);
json_t *sarif_artifact(AstlVm *vm, const char *path, const char *base);
/* Both may be missing: the span's file, and `text`. */
json_t *sarif_location(AstlVm *vm, Span span, const char *text);
/* Says that something was not checked. */
json_t *sarif_notification(AstlVm *vm, const char *text);

/* Its `properties.scope` lists the lines whose change may have caused it: for a finding on a path,
   those of the functions there, and else its own. */
json_t *sarif_result(AstlVm *vm, const AstlFinding *finding, bool is_on_path);

#endif
