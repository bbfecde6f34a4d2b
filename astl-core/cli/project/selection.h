/* The part of a compilation database that operands name. An operand is a source, a directory of
 * sources, or a file that sources include.
 *
 * The job keeps all its compilations, since what is learnt from the others matters to the selected
 * ones too. All paths here are real. */
#ifndef ASTL_CLI_PROJECT_SELECTION_H
#define ASTL_CLI_PROJECT_SELECTION_H

#include "cli/project/job.h"

typedef struct Selection {
    Words files;   /* the operands */
    Words strays;  /* those that no entry compiles or includes */
    bool *entries; /* for each compilation, whether it is selected */
} Selection;

/* Sets Job.selection. Looking for a header runs the preprocessor on every entry. */
void select_entries(Job *job);
/* Drops the compilations whose sources are not named. Fails for an operand that names none. */
void keep_named_entries(Job *job);

/* Both are true if the job has no selection. A named unit shows the findings in its headers too,
   but one that was selected for a header shows only those in that header. */
bool is_selected(const Job *job, size_t compilation);
bool is_asked_for(const Job *job, const char *unit, const char *file);

/* Why a stray was not checked, and what to do about it. */
const char *stray_reason(const Job *job);

#endif
