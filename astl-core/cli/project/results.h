/* Reading the result files that findings/record.h describes, and telling whether they still hold.
 */
#ifndef ASTL_CLI_PROJECT_RESULTS_H
#define ASTL_CLI_PROJECT_RESULTS_H

#include "cli/project/job.h"
#include "findings/json.h"

typedef struct UnitResult {
    json_t *log;              /* owned; NULL if there is no result */
    json_t *run, *properties; /* within it; the second is `properties.astl` */
    const char *directory;
    const char *source; /* real */
} UnitResult;

/* Returns NULL, or what is wrong. JSON that is no result file of astl's is not wrong, but leaves
   no `log` either. */
const char *read_result(Job *job, const char *path, UnitResult *result);
void free_result(UnitResult *result);
/* Whether it says that something was not checked. */
bool has_failed(const UnitResult *result);

/* An absolute path, interned, for a URI of a result with this directory. */
const char *file_of_uri(Job *job, const char *directory, const char *uri);
/* The digest of a file, which is read only the first time; "" if it cannot be read. */
const char *known_digest(Job *job, const char *path);
void forget_digest(Job *job, const char *path);

/* A source or rule file that is no longer what the result was made from, or NULL. */
const char *changed_input(Job *job, const UnitResult *result);

/* The digests of the job's rule files by absolute URI, lent. An error in them ends the command. */
json_t *digests_of_job_rules(Job *job);
/* A file among these `rules` whose contents the result was not made with, or NULL. */
const char *missing_rule_file(Job *job, const UnitResult *result, json_t *rules);

#endif
