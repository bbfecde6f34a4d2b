/* `astl check`. Each unit is a run of GCC with -fsyntax-only, in which the plugin runs the rules
 * and writes a result file. For a whole program, it writes a unit file instead, and the rules then
 * run on all of those here. cli/learn/ does the work of `--learn`. */
#include "base/uri.h"
#include "cli/gate/verdict.h"
#include "cli/learn/records.h"
#include "cli/learn/units.h"
#include "cli/project/database.h"
#include "cli/project/selection.h"
#include "cli/project/vm_setup.h"
#include "flow/summaries/file.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

static const char PROGRAM[] = "the whole program";

typedef struct Check {
    VerdictOptions options;
    const char *budget, *summaries;
    bool is_whole_program, learns;
    Runs runs;
    Verdict verdict;
    Words sources;
    Words settings;           /* the plugin's arguments that say which rules run, and how */
    Words unit_files, inputs; /* of the whole program */
    Map inputs_by_path;
} Check;

/* A compile looks only at the records that it needs, but here there is time to check them all. */
static bool open_all_summaries(AstlVm *rules, const char *path) {
    GUARD(rules, false);
    open_summaries(rules, path, true);
    return true;
}

static void choose_settings(Check *check) {
    Job *job = check->runs.job;
    AstlVm *vm = job->vm;
    add_words(vm, &check->settings, check->runs.settings.items, check->runs.settings.count);
    if (check->budget)
        add_plugin_argument(vm, &check->settings, "budget", check->budget);
    if (job->trace)
        add_plugin_argument(vm, &check->settings, "trace", job->trace);
    if (!check->summaries)
        return;
    AstlVm *rules = open_rules(job, (AstlHost){0});
    if (!open_all_summaries(rules, check->summaries))
        fail(vm, "%s", astl_error(rules)->message);
    close_rules(job, rules);
    add_plugin_argument(vm, &check->settings, "summaries", real_path(vm, check->summaries));
}

static bool is_to_be_checked(const Check *check, size_t compilation) {
    return is_selected(check->runs.job, compilation) &&
           !is_left_out(&check->verdict, check->sources.items[compilation]);
}

static void hand_to_verdict(Check *check, Piece *piece) {
    piece->result.source = piece->source;
    (void)fputs(path_of_uri(check->runs.job->vm, text_at(piece->result.properties, "printed")),
                text_output(&check->options));
    if (piece->problem)
        add_unchecked(&check->verdict, piece->source, piece->problem);
    else
        add_result(&check->verdict, &piece->result);
}

/* An excluded source still lends its bodies to a whole program. */
static Pieces choose_units(Check *check, const Words *arguments) {
    Pieces units = {0};
    Map entries = {0};
    for (size_t i = 0; i < check->sources.count; i++) {
        Piece *unit = is_to_be_checked(check, i) || check->is_whole_program
                          ? piece_for(&check->runs, &entries, i, check->sources.items[i], arguments)
                          : NULL;
        if (unit)
            vector_push(check->runs.job->vm, &units, unit);
        check->verdict.units += unit && is_to_be_checked(check, i);
    }
    return units;
}

/* ---- File by file -----------------------------------------------------------------------------
 */

static int check_unit(void *data, const Piece *piece) {
    const Check *check = data;
    Words command = plugin_command(&check->runs, piece->compilation, &check->settings);
    return run_plugin(&check->runs, piece, &command);
}

static void check_units(Check *check) {
    Pieces units = choose_units(check, &check->settings);
    check->verdict.reused_units = get_results(
        &check->runs, &units, &(Step){check, check_unit, .runs_gcc = true, .loads_rules = true});
    for (size_t i = 0; i < units.count; i++)
        hand_to_verdict(check, units.items[i]);
}

/* ---- With what is learnt first ----------------------------------------------------------------
 */

/* All units are learnt from, whichever are checked. */
static void check_with_learning(Check *check) {
    Job *job = check->runs.job;
    AstlVm *vm = job->vm;
    Project project;
    learn_project(&project, &check->runs);
    const char *summaries = path_from(vm, job->scratch, "summaries");
    write_records(&project, summaries);
    Pieces wanted = {0}, sketched = {0};
    for (size_t i = 0; i < project.units.count; i++) {
        Piece *unit = project.units.items[i];
        if (!is_to_be_checked(check, (size_t)(unit->compilation - job->compilations.items)))
            continue;
        vector_push(vm, &wanted, unit);
        if (!is_sketched(unit))
            continue;
        Words key = {(const char *[]){unit->entry, check->budget}, 2, 0};
        Piece piece = {unit->source, unit->compilation,
                       cache_entry(&check->runs.cache, unit->compilation->directory, &key),
                       .unit = unit};
        vector_last(&wanted) = arena_copy(vm, lasting_arena(vm), &piece, sizeof piece);
        vector_push(vm, &sketched, vector_last(&wanted));
    }
    check->verdict.units = wanted.count;
    check->verdict.reused_units =
        check_sketched_units(&check->runs, &sketched, summaries,
                             check->budget ? positive_number(job, "--budget", check->budget) : 0);
    for (size_t i = 0; i < wanted.count; i++)
        hand_to_verdict(check, wanted.items[i]);
    if (project.has_failed)
        add_unchecked(&check->verdict, PROGRAM, "not all of its functions could be summarised");
}

/* ---- As one program ---------------------------------------------------------------------------
 */

static const char UNIT_SUFFIX[] = ".unit";

static int write_unit_file(void *data, const Piece *piece) {
    const Runs *runs = &((Check *)data)->runs;
    AstlVm *vm = runs->job->vm;
    Words command = plugin_command(runs, piece->compilation, NULL);
    add_plugin_argument(vm, &command, "unit", product_of(vm, piece, UNIT_SUFFIX));
    return run_plugin(runs, piece, &command);
}

static void finish_unit_file(void *data, Piece *piece) {
    depend_on_product(((Check *)data)->runs.job, piece, UNIT_SUFFIX);
}

static bool gather_inputs(void *data, Piece *piece) {
    Check *check = data;
    Job *job = check->runs.job;
    const char *uri;
    json_t *value;
    json_object_foreach(value_at(piece->result.properties, "inputs"), uri, value) {
        const char *path = file_of_uri(job, piece->result.directory, uri);
        if (map_add(job->vm, &check->inputs_by_path, KEY(path), 0))
            vector_push(job->vm, &check->inputs, path);
    }
    return true;
}

static bool keep_quiet(void *data, const AstlFinding *finding) {
    (void)data, (void)finding;
    return true;
}

static int run_on_program(void *data, const Piece *piece) {
    const Check *check = data;
    Job *job = check->runs.job;
    AstlVm *vm = job->vm;
    job->excluded.count = job->disabled.count = 0; /* the verdict applies them */
    AstlVm *rules = open_rules(
        job, (AstlHost){.report = keep_quiet, .output = stdout, .has_whole_program = true});
    astl_record(rules);
    if (check->budget)
        astl_set_budget(rules, positive_number(job, "--budget", check->budget));
    Trees roots = {0};
    VECTOR(AstlInput) inputs = {0};
    for (size_t i = 0; i < check->unit_files.count; i++)
        vector_push(vm, &roots, astl_read_unit(rules, check->unit_files.items[i]));
    for (size_t i = 0; i < check->inputs.count; i++)
        vector_push(vm, &inputs, (AstlInput){check->inputs.items[i], false});
    AstlCompileInfo info = {PROGRAM, NULL, inputs.items, inputs.count, NULL};
    if (astl_run_program(rules, roots.items, roots.count) == ASTL_EXITED && astl_exit_code(rules))
        info.problem = formatted(vm, "a rule called exit(%d)", astl_exit_code(rules));
    astl_write_sarif(rules, piece->fresh, &info);
    astl_print_error(rules, stderr);
    bool is_done = !astl_error(rules) && !info.problem;
    return close_vm(rules) && is_done ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static void check_program(Check *check) {
    AstlVm *vm = check->runs.job->vm;
    Pieces units = choose_units(check, NULL);
    check->verdict.reused_units = get_results(
        &check->runs, &units,
        &(Step){check, write_unit_file, finish_unit_file, gather_inputs, .runs_gcc = true});
    for (size_t i = 0; i < units.count; i++) {
        Piece *unit = units.items[i];
        if (!unit->problem && !has_failed(&unit->result))
            vector_push(vm, &check->unit_files, product_of(vm, unit, UNIT_SUFFIX));
        else if (!is_left_out(&check->verdict, unit->source))
            hand_to_verdict(check, unit);
    }
    if (!check->unit_files.count)
        return;
    Words key = {0};
    add_words(vm, &key, check->unit_files.items, check->unit_files.count);
    add_words(vm, &key, check->settings.items, check->settings.count);
    Piece program = {.source = PROGRAM, .entry = cache_entry(&check->runs.cache, NULL, &key)};
    get_results(&check->runs, &(Pieces){(Piece *[]){&program}, 1, 0},
                &(Step){check, run_on_program, .loads_rules = true});
    hand_to_verdict(check, &program);
}

static int check_sources(Job *job, void *data) {
    Check *check = data;
    if (check->is_whole_program + check->learns + (check->summaries != NULL) > 1)
        fail(job->vm, "'--learn', '--summaries' and '--whole-program' exclude each other");
    if (check->budget)
        positive_number(job, "--budget", check->budget);
    check->sources = real_sources(job);
    open_runs(&check->runs, job);
    open_verdict(&check->verdict, job, &check->options, &check->sources);
    choose_settings(check);
    if (check->is_whole_program)
        check_program(check);
    else if (check->learns)
        check_with_learning(check);
    else
        check_units(check);
    close_cache(&check->runs.cache);
    return close_verdict(&check->verdict);
}

static int start(int count, char **words) {
    Check check = {0};
    const Option options[] = {VERDICT_OPTIONS(check.options),
                              {"--learn", .flag = &check.learns},
                              {"--summaries", .value = &check.summaries},
                              {"--whole-program", .flag = &check.is_whole_program},
                              {"--budget", .value = &check.budget},
                              CACHE_OPTIONS(check.runs),
                              {0}};
    return run_job(&(JobCommand){.name = "check",
                                 .options = options,
                                 .run = check_sources,
                                 .data = &check,
                                 .selects_entries = true},
                   count, words);
}

const Command check_command = {
    .name = "check",
    .operands = "[--rules LIST] [-p BUILD_DIR] [FILE...] [-- FLAGS]",
    .summary = "Print the findings of the rules, without building anything.",
    .details =
        "With a database, each FILE is a source, a header or a directory, and without any all\n"
        "entries are checked. Options may also come from astl.conf, which 'astl init' writes.\n\n"
        "Options:\n" INPUT_HELP TRACE_HELP JOBS_HELP
        "  --learn                First learn what the functions of all files do\n"
        "  --summaries FILE       Take that from a file that 'astl learn' has written\n"
        "  --whole-program        Run the rules once, on all files as one program\n"
        "  --budget N             The most steps that a machine takes in one function\n" CACHE_HELP
            VERDICT_HELP "\n"
        "Examples:\n"
        "  astl check src/queue.h\n"
        "  astl check --rules default src/*.c -- -Iinclude\n"
        "  astl check --rules default -p build --write-baseline astl.baseline\n"
        "  astl check --rules default -p build --baseline astl.baseline\n"
        "  astl check --rules lock --learn -p build --diff origin/main\n",
    .run = start,
};
