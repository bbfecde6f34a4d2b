/* Baselines: the findings that a project has accepted. docs/gate.md describes the file. */
#ifndef ASTL_FINDINGS_BASELINE_H
#define ASTL_FINDINGS_BASELINE_H

#include "base/process.h"
#include "findings/finding.h"

enum { BASELINE_FORMAT = 1 };

typedef struct BaselineKey {
    const char *path; /* "" for a finding without a place */
    const char *id, *fingerprint;
} BaselineKey;

/* Adds the file's entries. Fails if it is missing, damaged or of another format. */
void read_baseline(AstlVm *vm, Baseline *baseline, const char *path);

enum {
    SAME_CONTEXT = 1, /* all of the fingerprint must agree */
    ANY_ROOT = 2      /* the key's path is absolute, and the entry's need only be its end */
};

/* Uses up an entry for the finding, if one is left. */
bool take_from_baseline(AstlVm *vm, Baseline *baseline, BaselineKey key, unsigned how);

/* `function` may be empty. */
const char *baseline_line(AstlVm *vm, BaselineKey key, const char *function, const char *message);
/* Sorts the lines. */
void write_baseline(AstlVm *vm, const char *path, Words *lines);

#endif
