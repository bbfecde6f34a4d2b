/* `astl learn`: writes down what the project's functions do, so that each compile can know it. */
#include "cli/learn/records.h"
#include "cli/learn/report.h"
#include "language/runtime/vm.h"

#include <stdlib.h>

typedef struct Learn {
    Runs runs;
    const char *out, *summaries;
    bool lists_all;
} Learn;

static size_t report_failures(const Project *project) {
    size_t failures = 0;
    for (size_t i = 0; i < project->units.count; i++) {
        const Piece *unit = project->units.items[i];
        if (is_sketched(unit))
            continue;
        const char *reason =
            text_at(unit->result.run, "invocations.0.toolExecutionNotifications.0.message.text");
        (void)fprintf(stderr, "astl: error: nothing was learnt from '%s': %s\n",
                      escaped(project->vm, short_path(project->vm, unit->source), true),
                      escaped(project->vm, unit->problem ? unit->problem : reason, true));
        failures++;
    }
    return failures;
}

/* Summaries of a part are still of use, but those of nothing must not replace a good file. */
static int learn_sources(Job *job, void *data) {
    Learn *learn = data;
    Project project;
    open_runs(&learn->runs, job);
    learn_project(&project, &learn->runs);
    close_cache(&learn->runs.cache);
    size_t failures = report_failures(&project);
    if (project.sketch_count == 0)
        return EXIT_TROUBLE;
    print_report(&project, learn->lists_all);
    const char *out = learn->out ? learn->out : learn->summaries;
    if (out)
        printf(write_records(&project, out) ? "\nWrote '%s'.\n" : "\n'%s' is up to date.\n", out);
    return failures || project.has_failed ? EXIT_TROUBLE : EXIT_SUCCESS;
}

static int start(int count, char **words) {
    Learn learn = {0};
    const Option options[] = {{"--out", .value = &learn.out},
                              {"--summaries", .value = &learn.summaries},
                              {"--all", .flag = &learn.lists_all},
                              CACHE_OPTIONS(learn.runs),
                              {0}};
    return run_job(&(JobCommand){.name = "learn",
                                 .options = options,
                                 .run = learn_sources,
                                 .data = &learn,
                                 .ignored_keys = "out disable exclude trace"},
                   count, words);
}

const Command learn_command = {
    .name = "learn",
    .operands = "--rules LIST [--out FILE] (-p BUILD_DIR | FILE... [-- FLAGS])",
    .summary = "Work out what the project's functions do, for the compiles of their callers.",
    .details =
        "Options:\n"
        "  --out FILE             Write the summaries there; without it, only report\n"
        "  --summaries FILE       The same, so that one line of astl.conf serves all commands\n"
        "  --all                  List every allocator, lock and handle that was found\n"
        "  --rules A,B            Rule files; '.ast' may be left out\n"
        "  --path DIR,...         More directories of rule files\n"
        "  -p BUILD_DIR           Take sources and flags from its "
        "compile_commands.json\n" SANDBOX_HELP CONF_HELP JOBS_HELP CACHE_HELP "\n"
        "Exit codes: 0, or 2 if a unit was left out.\n\n"
        "Examples:\n"
        "  astl learn --rules default -p build --out astl.summaries\n"
        "  gcc $(astl flags --rules default --summaries astl.summaries) -c queue.c\n",
    .run = start,
};
