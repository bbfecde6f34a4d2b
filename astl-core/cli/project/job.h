/* cli/project/: what the commands that take `--rules` and source files share. A Job holds the
 * options, from the command line and astl.conf (conf.h), and the compilations, which come from
 * operands or from a compilation database (database.h).
 *
 * GCC and the plugin turn each source into a unit file or a result file, in parallel (tasks.h).
 * Rules run on a unit file in a VM of their own, and cache.h keeps results for as long as nothing
 * that they depend on changes. A file that could not be checked is always reported.
 *
 * Read run_job in job.c first. */
#ifndef ASTL_CLI_PROJECT_JOB_H
#define ASTL_CLI_PROJECT_JOB_H

#include "base/map.h"
#include "cli/project/command.h"
#include "flow/unit/unit.h"

#define INPUT_OPERANDS "--rules LIST (-p BUILD_DIR [FILE...] | FILE... [-- FLAGS])"
#define CONF_HELP "  --no-config            Ignore astl.conf; --no-KEY ignores one key of it\n"
#define FILTER_HELP                                       \
    "  --disable ID,...       Leave out these findings\n" \
    "  --exclude GLOB,...     Leave these files alone\n"
#define INPUT_HELP                                                                                 \
    "  --rules A,B            Rule files; '.ast' may be left out\n"                                \
    "  --path DIR,...         More directories of rule files\n"                                    \
    "  -p BUILD_DIR           Take sources and flags from its compile_commands.json\n" FILTER_HELP \
        SANDBOX_HELP CONF_HELP
#define TRACE_HELP "  --trace FILE:LINE      Tell why each rule did or did not fire there\n"
#define JOBS_HELP "  -j N                   Run N units at a time; one for each core by default\n"

/* `--name VALUE` or `--name=VALUE`; for a single letter, `-jVALUE` too. */
typedef struct Option {
    const char *name;
    const char **value;   /* for one that takes a value, */
    Words *values;        /* one that takes several, between commas or by repetition, */
    bool *flag;           /* or one that takes none */
    bool names_directory; /* where other commands take a file for this option */
} Option;

typedef VECTOR(Option) Options;

/* What a build makes of a source. The paths are absolute. */
typedef struct Products {
    const char *object; /* NULL if no flag names it */
    Words results;      /* from the plugin's `sarif=` */
} Products;

typedef struct Job {
    /* Runs no rules. The command allocates from it, and `fail` on it ends the command with a
       message and EXIT_TROUBLE. */
    AstlVm *vm;
    const char *scratch; /* a directory that is removed when the command ends */
    Words rules, libraries, disabled, excluded;
    bool is_sandboxed;
    const char *trace;
    bool has_warned; /* of what is wrong with the rules */
    size_t workers;  /* -j */
    const char *build_directory;
    Words operands, flags;       /* the words before and behind `--` */
    bool has_own_flags;          /* there is a `--` */
    const char *conf_directory;  /* real; NULL if no astl.conf was read */
    const char *rules_home;      /* real; where the names of the rules start from */
    struct Selection *selection; /* NULL unless operands name a part of the database */
    VECTOR(Compilation) compilations;
    VECTOR(Products) products; /* one for each compilation */
    Map compilers;             /* see compilers.c */
    Map digests;               /* see known_digest */
    struct json_t *kept;       /* see keep_json */
} Job;

typedef struct JobCommand {
    const char *name;
    const Option *options; /* its own, up to a zeroed one */
    int (*run)(Job *job, void *data);
    void *data;
    bool rules_are_optional;
    bool takes_own_operands; /* it calls add_inputs itself, if at all */
    bool selects_entries;    /* it wants all of a database, and a Job.selection for the operands */
    bool reads_no_conf;
    const char *ignored_keys; /* of astl.conf, between blanks */
} JobCommand;

/* Reads the command line, and returns the exit code. */
int run_job(const JobCommand *command, int count, char **words);

/* A VM with the job's rules and settings, for one unit. */
AstlVm *open_rules(Job *job, AstlHost host);
/* Runs the VM's rules in the standard order. Returns false, having printed why, if GCC fails.
   If a rule does, that ends the command. */
bool run_rules_on(Job *job, AstlVm *rules, const Compilation *compilation);
void close_rules(Job *job, AstlVm *rules);

/* Ends the command unless the rules have regular transformation rules. */
void require_transformations(Job *job, AstlVm *rules);

/* Fails unless the option's value is one. */
size_t positive_number(Job *job, const char *option, const char *value);

/* Takes a value, or NULL, and lends it until the command ends. */
struct json_t *keep_json(Job *job, struct json_t *value);

/* "1 file", "2 files" */
const char *counted(Job *job, size_t count, const char *one, const char *many);

#endif
