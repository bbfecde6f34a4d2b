/* findings/: what happens to a finding on its way from a rule to the host.
 *
 * Every finding passes through report_finding. That drops it if its id is disabled, its file is
 * excluded, or it was seen before. An ignore comment (ignores.h) or the baseline (baseline.h) may
 * excuse it. The host shows what is left, and record.h keeps it for the result file, as SARIF.
 *
 * A fingerprint (fingerprint.h) names a fault without line numbers, so that it survives edits.
 * Users store fingerprints in baselines, so a fault's fingerprint must not change between releases.
 *
 * Read finding.c first. */
#ifndef ASTL_FINDINGS_FINDING_H
#define ASTL_FINDINGS_FINDING_H

#include "flow/trail.h"

#include <time.h>

/* See baseline.h. */
typedef struct Baseline {
    Map entries; /* by id and fault */
    size_t count, taken;
} Baseline;

/* See places.h. */
typedef struct PlaceIndex {
    Map tokens; /* by path */
    VECTOR(const struct Definition *) definitions;
    Map definitions_by_tree;
    bool has_definitions;
} PlaceIndex;

/* See record.h. */
typedef struct ResultRecord {
    struct json_t *results; /* NULL unless the host has asked for a record */
    struct json_t *known, *unchecked;
    struct json_t *expected; /* NULL until the rules expect a name */
    struct json_t *last;     /* the result that notes go to, lent, or NULL */
    struct timespec start;
} ResultRecord;

typedef struct Findings {
    Map policies; /* by id */
    VECTOR(const char *) excluded;
    Map seen;
    size_t error_count;
    bool drops_notes; /* since the last finding does not count */
    bool hides_notes; /* since it counts, but was not shown */
    Map ignores;      /* by file */
    Baseline baseline;
    PlaceIndex places;
    ResultRecord record;
} Findings;

/* Applies the policies and exclusions, and hands on what is new. `id` is NULL for a note.
   `events` is NULL or the path up to `place`, to which the finding's own step is added. */
void report_finding(AstlVm *vm, AstlSeverity severity, String *id, Place place, const char *text,
                    Events *events);
/* A match of a transformation rule, with a patch or else the reason for none. Returns whether the
   host showed it. */
bool report_rewrite(AstlVm *vm, String *id, Place place, const char *text, const AstlPatch *patch,
                    const char *reason);
/* Whether neither the id is disabled nor the place excluded. */
bool is_wanted(AstlVm *vm, const String *id, const Tree *where);
/* Says that the code at `place` was not checked: a note for the host, a failure for the gate. */
void report_unchecked(AstlVm *vm, Place place, const char *text);

/* From the id's `finding` clause; NULL or 0 if it gives none. */
const char *summary_of(AstlVm *vm, const String *id);
int cwe_of(AstlVm *vm, const String *id);

/* Whether the path, or any part of it between slashes, matches as for astl_exclude. */
bool matches_glob(AstlVm *vm, const char *glob, const char *path);

extern const Native report_builtins[];

void findings_close(AstlVm *vm);

#endif
