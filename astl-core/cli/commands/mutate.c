/* `astl mutate`: one source file for each match of a transformation rule. */
#include "cli/project/job.h"

#include <stdlib.h>

static int mutate(Job *job, void *data) {
    const char *directory = *(const char **)data;
    if (!directory)
        fail(job->vm, "'astl mutate' needs '--out DIR'");
    AstlMutantCounts total = {0};
    bool all_compile = true;
    for (size_t i = 0; i < job->compilations.count; i++) {
        AstlVm *rules = open_rules(job, (AstlHost){.output = stdout});
        require_transformations(job, rules);
        astl_make_mutants(rules, directory);
        all_compile &= run_rules_on(job, rules, &job->compilations.items[i]);
        AstlMutantCounts counts = astl_mutant_counts(rules);
        total.matches += counts.matches;
        total.written += counts.written;
        total.skipped += counts.skipped;
        close_rules(job, rules);
    }
    if (total.matches == 0 && all_compile)
        fail(job->vm, "no matching transformation rule found");
    (void)fprintf(stderr, "astl: wrote %s to '%s'",
                  counted(job, total.written, "mutant", "mutants"), directory);
    if (total.skipped)
        (void)fprintf(stderr, "; skipped.tsv lists %s without one",
                      counted(job, total.skipped, "match", "matches"));
    (void)fputc('\n', stderr);
    return all_compile ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static int start(int count, char **words) {
    const char *directory = NULL;
    const Option options[] = {{"--out", .value = &directory}, {0}};
    return run_job(
        &(JobCommand){.name = "mutate", .options = options, .run = mutate, .data = &directory},
        count, words);
}

const Command mutate_command = {
    .name = "mutate",
    .operands = "--out DIR " INPUT_OPERANDS,
    .summary = "Write one mutant for each match of the rules.",
    .details =
        "Options:\n"
        "  --out DIR              Where the mutants and their list go\n" INPUT_HELP TRACE_HELP "\n"
        "Examples:\n"
        "  astl mutate --out mutants --rules mutate queue.c -- -Iinclude\n",
    .run = start,
};
