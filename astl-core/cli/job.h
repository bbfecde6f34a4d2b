/* What the commands that take `--rules` and source files share. GCC and the plugin turn each source
 * into a unit file, and the rules run on that in a machine of their own. */
#ifndef ASTL_CLI_JOB_H
#define ASTL_CLI_JOB_H

#include "unit/unit.h"

/* `--name VALUE` or `--name=VALUE`. */
typedef struct Option {
    const char *name;
    const char **value; /* for one that takes a value, */
    Words *values;      /* one that takes several, between commas or by repetition, */
    bool *flag;         /* or one that takes none */
} Option;

typedef struct Job {
    /* Runs no rules. The command allocates from it, and `fail` on it ends the command with a
       message and EXIT_TROUBLE. */
    AstlVm *vm;
    const char *scratch; /* a directory that is removed when the command ends */
    Words rules, libraries, disabled, excluded;
    VECTOR(Compilation) compilations;
} Job;

typedef struct JobCommand {
    const char *name, *operands;
    const Option *options; /* its own, up to a zeroed one */
    int (*run)(Job *job, void *data);
    void *data;
} JobCommand;

/* Reads the command line, and returns the exit code. */
int run_job(const JobCommand *command, int count, char **words);

/* Adds the C and C++ entries of a compile_commands.json, or of the one in a directory. */
void read_database(Job *job, const char *path);
/* Adds one. Response files among the flags are read, and what names an output is left out. */
void add_compilation(Job *job, const char *directory, const char *source, const Words *flags);

/* A machine with the job's rules and settings, for one unit. */
AstlVm *open_rules(Job *job, AstlHost host);
/* Runs the machine's rules in the standard order. Returns false, having printed why, if GCC fails.
   If a rule does, that ends the command. */
bool run_rules_on(Job *job, AstlVm *rules, const Compilation *compilation);
void close_rules(Job *job, AstlVm *rules);

/* Ends the command unless the rules have regular transformation rules. */
void require_transformations(Job *job, AstlVm *rules);

/* "1 file", "2 files" */
const char *counted(Job *job, size_t count, const char *one, const char *many);

#endif
