/* A sample for `astl test`: a source whose comments say what the rules should find in it. */
#ifndef ASTL_CLI_PROJECT_SAMPLE_H
#define ASTL_CLI_PROJECT_SAMPLE_H

#include "cli/project/job.h"

typedef struct Expectation {
    int line;
    const char *id;
    const char *text; /* part of the finding's text; "" for any */
    bool is_met;
} Expectation;

typedef struct Sample {
    const char *path;
    Bytes text;
    Words rules, flags;
    VECTOR(Expectation) expected;
} Sample;

/* Fails, naming the line, on a comment that is not well formed. */
Sample read_sample(Job *job, const char *path);

#endif
