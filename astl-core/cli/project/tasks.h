/* Runs a function for each of many units, in Job.workers processes at a time. */
#ifndef ASTL_CLI_PROJECT_TASKS_H
#define ASTL_CLI_PROJECT_TASKS_H

#include "cli/project/job.h"

/* Valid during the call of `done`. The bytes end in a NUL. */
typedef struct Outcome {
    int code; /* what `work` returned; EXIT_TROUBLE if it failed, NO_EXIT_CODE if it was killed */
    Bytes output, errors; /* all that it wrote to standard output and standard error */
} Outcome;

typedef struct Tasks {
    size_t count;
    void *data;
    /* For the progress line, which is shown if standard error is a terminal. */
    const char *(*name)(Job *job, void *data, size_t index);
    /* Runs in a copy of this process, where Job.scratch is a directory of its own. */
    int (*work)(Job *job, void *data, size_t index);
    /* Runs here, in the order of the indexes. */
    void (*done)(Job *job, void *data, size_t index, const Outcome *outcome);
} Tasks;

/* On SIGINT, SIGTERM or SIGHUP it ends the workers, removes Job.scratch and dies of the signal. */
void run_tasks(Job *job, const Tasks *tasks);

#endif
