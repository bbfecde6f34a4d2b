/* cli/gate/: what `astl check` and `astl gate` share, from the results of units to reports and an
 * exit code.
 *
 * A Verdict gathers the findings of all units (gather.c), and counts one from a shared header once.
 * It then applies the baseline and the diff (changes.h), merges the rest into one SARIF run
 * (merge.h), and hands that to the reports. If anything was not checked, the exit code is 2.
 *
 * Read close_verdict in verdict.c first. */
#ifndef ASTL_CLI_GATE_VERDICT_H
#define ASTL_CLI_GATE_VERDICT_H

#include "cli/gate/changes.h"
#include "cli/project/results.h"
#include "cli/reports/listing.h"
#include "findings/baseline.h"

typedef struct VerdictOptions {
    const char *baseline, *new_baseline, *revision, *root;
    const char *sarif, *gitlab, *html;
    bool annotates, lists_unused_ignores, allows_partial;
} VerdictOptions;

// clang-format off
#define VERDICT_OPTIONS(options)                                     \
    {"--baseline", .value = &(options).baseline},                    \
    {"--write-baseline", .value = &(options).new_baseline},          \
    {"--allow-partial", .flag = &(options).allows_partial},          \
    {"--diff", .value = &(options).revision},                        \
    {"--root", .value = &(options).root},                            \
    {"--unused-ignores", .flag = &(options).lists_unused_ignores},   \
    {"--sarif", .value = &(options).sarif},                          \
    {"--gitlab", .value = &(options).gitlab},                        \
    {"--html", .value = &(options).html},                            \
    {"--github", .flag = &(options).annotates}
// clang-format on

#define VERDICT_HELP                                                                 \
    "  --baseline FILE        Leave out the findings that it lists\n"                \
    "  --write-baseline FILE  List all findings there, and pass\n"                   \
    "  --allow-partial        Write that list even if something was not checked\n"   \
    "  --diff REV             Keep only findings that the changes since REV touch\n" \
    "  --root DIR             What paths start from; by default the git work tree\n" \
    "  --unused-ignores       Report astl-ignore comments that silence nothing\n"    \
    "  --sarif FILE           Write SARIF 2.1.0; '-' is standard output\n"           \
    "  --gitlab FILE          Write GitLab's Code Quality report\n"                  \
    "  --html FILE            Write a page that shows each path in its source\n"     \
    "  --github               Print GitHub's workflow annotations\n"                 \
    "\n"                                                                             \
    "Exit codes: 0 for no findings, 1 for findings, 2 if anything was not checked.\n"

/* A finding, however many units have it. */
typedef struct Item {
    json_t *result;  /* with paths from the root */
    BaselineKey key; /* likewise */
    const char *text;
    int line, column;
    size_t number;   /* in the order of arrival */
    bool is_touched; /* by the diff; true without one */
    bool is_known;   /* to the baseline */
    bool is_used;    /* for the finding about a comment: some unit needs that after all */
} Item;

typedef VECTOR(Item *) Items;

typedef struct Verdict {
    Job *job;
    VerdictOptions options;
    const char *root; /* real */
    Baseline baseline;
    Changes changes;
    Items items;
    Map items_by_key, problems_by_text;
    json_t *rules;    /* by id */
    json_t *problems; /* SARIF notifications */
    json_t *expected; /* see unmatched.h */
    size_t units, reused_units;
} Verdict;

/* Finds the root from the real paths of the sources, and reads the baseline and the diff. */
void open_verdict(Verdict *verdict, Job *job, const VerdictOptions *options, const Words *sources);

/* Whether --exclude names the file, whose path is real. */
bool is_left_out(const Verdict *verdict, const char *path);
/* Takes the findings of a result that is up to date, and what it says was not checked. */
void add_result(Verdict *verdict, const UnitResult *result);
/* Makes the exit code 2. */
void add_unchecked(Verdict *verdict, const char *path, const char *reason);

/* Prints and writes the reports, and returns the exit code. */
int close_verdict(Verdict *verdict);

/* Where text for people goes: standard output, unless a report does. */
FILE *text_output(const VerdictOptions *options);

#endif
