/* `astl check`. Each unit is a run of GCC with -fsyntax-only, in which the plugin runs the rules
 * and writes a result file. For a whole program, it writes a unit file instead, and the rules then
 * run on all of those here. */
#include "base/uri.h"
#include "cli/gate/verdict.h"
#include "cli/project/cache.h"
#include "cli/project/compilers.h"
#include "cli/project/database.h"
#include "cli/project/selection.h"
#include "cli/project/tasks.h"
#include "cli/project/vm_setup.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

static const char PROGRAM[] = "the whole program";

/* What gives one result: a unit, or the whole program. */
typedef struct Piece {
    const char *source;             /* real */
    const Compilation *compilation; /* NULL for the program */
    const char *entry;              /* in the cache */
    const char *fresh;              /* where its worker writes the result */
    UnitResult result;
    const char *problem; /* why there is none */
} Piece;

typedef VECTOR(Piece *) Pieces;

typedef struct Check {
    VerdictOptions options;
    const char *budget, *cache_directory;
    bool is_whole_program, has_no_cache;
    Job *job;
    Verdict verdict;
    Cache cache;
    json_t *rules;
    Words settings; /* the plugin's arguments that say which rules run, and how */
    Pieces units, pending;
    Words unit_files, inputs; /* of the whole program */
    Map inputs_by_path;
} Check;

static void add_argument(AstlVm *vm, Words *to, const char *key, const char *value) {
    vector_push(
        vm, to,
        formatted(vm, "-fplugin-arg-astl-%s%s%s", key, value ? "=" : "", value ? value : ""));
}

/* GCC runs in the build's directories, and must find the rules as they were found from here. */
static void choose_settings(Check *check) {
    Job *job = check->job;
    AstlVm *vm = job->vm;
    const char *here = real_path(vm, "."), *list = getenv("ASTL_PATH");
    for (size_t i = 0; i < job->rules.count; i++)
        add_argument(vm, &check->settings, "rules", job->rules.items[i]);
    add_argument(vm, &check->settings, "path", job->rules_home);
    for (size_t i = 0; i < job->libraries.count; i++)
        add_argument(vm, &check->settings, "path", path_from(vm, here, job->libraries.items[i]));
    char *rest = NULL, *directories = arena_text(vm, lasting_arena(vm), list ? list : "");
    for (char *each = strtok_r(directories, ":", &rest); each; each = strtok_r(NULL, ":", &rest))
        add_argument(vm, &check->settings, "path", path_from(vm, here, each));
    if (check->budget)
        add_argument(vm, &check->settings, "budget", check->budget);
    if (job->trace)
        add_argument(vm, &check->settings, "trace", job->trace);
    if (job->is_sandboxed)
        add_argument(vm, &check->settings, "sandbox", NULL);
}

static const char *unit_file_of(AstlVm *vm, const Piece *piece) {
    return formatted(vm, "%s.unit", piece->entry);
}

static bool makes_unit_file(const Check *check, const Piece *piece) {
    return check->is_whole_program && piece->compilation;
}

static Words command_for(const Check *check, const Compilation *compilation) {
    AstlVm *vm = check->job->vm;
    Words command = {0};
    add_compile_command(vm, compilation, &command);
    add_words(vm, &command, (const char *[]){"-w", "-g0"}, 2);
    vector_push(vm, &command, formatted(vm, "-fplugin=%s", vm->host.plugin));
    if (!check->is_whole_program)
        add_words(vm, &command, check->settings.items, check->settings.count);
    return command;
}

static int compile(const Check *check, const Piece *piece) {
    AstlVm *vm = check->job->vm;
    Words command = command_for(check, piece->compilation);
    add_argument(vm, &command, "quiet", NULL);
    add_argument(vm, &command, "sarif", piece->fresh);
    if (check->is_whole_program)
        add_argument(vm, &command, "unit", unit_file_of(vm, piece));
    Buffer output = {0}, errors = {0};
    int code = run_program_apart(vm, &command, piece->compilation->directory, &output, &errors);
    (void)fwrite(output.count ? output.items : "", 1, output.count, stdout);
    (void)fputs(errors.count ? errors.items : "", stderr);
    return code == 0 ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static bool keep_quiet(void *data, const AstlFinding *finding) {
    (void)data, (void)finding;
    return true;
}

static int run_on_program(const Check *check, const Piece *piece) {
    Job *job = check->job;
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

static const char *name_of_task(Job *job, void *data, size_t index) {
    return short_path(job->vm, ((Check *)data)->pending.items[index]->source);
}

static int work(Job *job, void *data, size_t index) {
    (void)job;
    const Check *check = data;
    const Piece *piece = check->pending.items[index];
    return piece->compilation ? compile(check, piece) : run_on_program(check, piece);
}

static const Words *flags_of(const Piece *piece) {
    return piece->compilation ? &piece->compilation->flags : NULL;
}

static const char *other_rule_file(const Check *check, const Piece *piece) {
    return makes_unit_file(check, piece)
               ? NULL
               : missing_rule_file(check->job, &piece->result, check->rules);
}

/* Returns NULL if the result can be believed, be it one of failure. */
static const char *read_fresh_result(const Check *check, Piece *piece, int code) {
    Job *job = check->job;
    AstlVm *vm = job->vm;
    read_result(job, piece->fresh, &piece->result);
    if (code != 0 && piece->result.log && has_failed(&piece->result))
        return NULL;
    if (code != 0)
        return piece->compilation ? "it does not compile" : "the rules failed";
    if (!piece->result.log)
        return "GCC did not take it for C or C++; name the language with -x";
    const char *file = changed_input(job, &piece->result);
    if (file)
        return formatted(vm, "'%s' was edited meanwhile", short_path(vm, file));
    if ((file = other_rule_file(check, piece)))
        return formatted(vm, "another rule file hides '%s' in '%s'", file, piece->result.directory);
    return NULL;
}

/* The lists of inputs are most of a result, and only a whole program needs them from here on. */
static void keep_result(Check *check, const Piece *piece) {
    AstlVm *vm = check->job->vm;
    const char *uri;
    json_t *value, *inputs = value_at(piece->result.properties, "inputs");
    json_object_foreach(makes_unit_file(check, piece) ? inputs : NULL, uri, value) {
        const char *path = file_of_uri(check->job, piece->result.directory, uri);
        if (map_add(vm, &check->inputs_by_path, KEY(path), 0))
            vector_push(vm, &check->inputs, path);
    }
    json_object_del(piece->result.properties, "inputs");
    keep_json(check->job, piece->result.log);
}

/* What the rules print is kept too, so that a second run prints the same. */
static void take_outcome(Job *job, void *data, size_t index, const Outcome *outcome) {
    AstlVm *vm = job->vm;
    Check *check = data;
    Piece *piece = check->pending.items[index];
    (void)fputs(outcome->errors.start, stderr);
    if ((piece->problem = read_fresh_result(check, piece, outcome->code))) {
        free_result(&piece->result);
        return;
    }
    json_t *properties = piece->result.properties;
    json_object_set_new(properties, "printed",
                        json_string(percent_encoded(vm, outcome->output.start)));
    if (makes_unit_file(check, piece)) {
        const char *unit = unit_file_of(vm, piece);
        forget_digest(job, unit);
        json_object_set_new(value_at(properties, "inputs"), uri_of_path(vm, unit),
                            json_string(known_digest(job, unit)));
    }
    if (outcome->code == 0)
        add_to_cache(&check->cache, piece->entry, flags_of(piece), &piece->result);
    keep_result(check, piece);
}

static bool is_cached(Check *check, Piece *piece) {
    if (!find_in_cache(&check->cache, piece->entry, flags_of(piece), &piece->result))
        return false;
    if (other_rule_file(check, piece)) {
        free_result(&piece->result);
        return false;
    }
    keep_result(check, piece);
    return true;
}

/* Returns how many came from the cache. */
static size_t get_results(Check *check, const Pieces *pieces) {
    AstlVm *vm = check->job->vm;
    check->pending.count = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        Piece *piece = pieces->items[i];
        piece->fresh = formatted(vm, "%s/%s.sarif", check->job->scratch, base_name(piece->entry));
        if (!is_cached(check, piece))
            vector_push(vm, &check->pending, piece);
    }
    run_tasks(check->job, &(Tasks){check->pending.count, check, name_of_task, work, take_outcome});
    return pieces->count - check->pending.count;
}

static void hand_to_verdict(Check *check, Piece *piece) {
    piece->result.source = piece->source;
    (void)fputs(path_of_uri(check->job->vm, text_at(piece->result.properties, "printed")),
                text_output(&check->options));
    if (piece->problem)
        add_unchecked(&check->verdict, piece->source, piece->problem);
    else
        add_result(&check->verdict, &piece->result);
}

/* An excluded source still lends its bodies to a whole program. */
static void choose_units(Check *check, const Words *sources) {
    AstlVm *vm = check->job->vm;
    Map entries = {0};
    for (size_t i = 0; i < sources->count; i++) {
        const Compilation *compilation = &check->job->compilations.items[i];
        Words command = command_for(check, compilation);
        vector_push(vm, &command, compiler_version(check->job, compilation));
        const char *entry = cache_entry(&check->cache, compilation->directory, &command);
        bool is_wanted =
            is_selected(check->job, i) && !is_left_out(&check->verdict, sources->items[i]);
        vector_free(vm, &command);
        if ((!is_wanted && !check->is_whole_program) ||
            !map_add(vm, &entries, KEY(symbol(vm, entry)), 0))
            continue;
        Piece *unit = ARENA_NEW(vm, lasting_arena(vm), Piece);
        *unit = (Piece){.source = sources->items[i], .compilation = compilation, .entry = entry};
        vector_push(vm, &check->units, unit);
        check->verdict.units += is_wanted;
    }
}

static void check_program(Check *check) {
    AstlVm *vm = check->job->vm;
    for (size_t i = 0; i < check->units.count; i++) {
        Piece *unit = check->units.items[i];
        if (!unit->problem && !has_failed(&unit->result))
            vector_push(vm, &check->unit_files, unit_file_of(vm, unit));
        else if (!is_left_out(&check->verdict, unit->source))
            hand_to_verdict(check, unit);
    }
    if (!check->unit_files.count)
        return;
    Words key = {0};
    add_words(vm, &key, check->unit_files.items, check->unit_files.count);
    add_words(vm, &key, check->settings.items, check->settings.count);
    Piece program = {.source = PROGRAM, .entry = cache_entry(&check->cache, NULL, &key)};
    get_results(check, &(Pieces){(Piece *[]){&program}, 1, 0});
    hand_to_verdict(check, &program);
}

static int check_sources(Job *job, void *data) {
    Check *check = data;
    check->job = job;
    if (!job->vm->host.plugin)
        fail(job->vm, "the plugin astl.so was not found");
    if (check->budget)
        positive_number(job, "--budget", check->budget);
    Words sources = real_sources(job);
    check->rules = digests_of_job_rules(job);
    open_verdict(&check->verdict, job, &check->options, &sources);
    check->cache =
        open_cache(job, check->has_no_cache || job->trace ? job->scratch : check->cache_directory);
    choose_settings(check);
    choose_units(check, &sources);
    check->verdict.reused_units = get_results(check, &check->units);
    if (check->is_whole_program)
        check_program(check);
    for (size_t i = 0; !check->is_whole_program && i < check->units.count; i++)
        hand_to_verdict(check, check->units.items[i]);
    close_cache(&check->cache);
    return close_verdict(&check->verdict);
}

static int start(int count, char **words) {
    Check check = {0};
    const Option options[] = {VERDICT_OPTIONS(check.options),
                              {"--whole-program", .flag = &check.is_whole_program},
                              {"--budget", .value = &check.budget},
                              {"--cache", .value = &check.cache_directory},
                              {"--no-cache", .flag = &check.has_no_cache},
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
        "  --whole-program        Follow calls and globals from file to file\n"
        "  --budget N             The most steps that a machine takes in one function\n"
        "  --cache DIR            Keep results there, not in ~/.cache/astl\n"
        "  --no-cache             Check everything again, and keep nothing\n" VERDICT_HELP "\n"
        "Examples:\n"
        "  astl check src/queue.h\n"
        "  astl check --rules default src/*.c -- -Iinclude\n"
        "  astl check --rules default -p build --write-baseline astl.baseline\n"
        "  astl check --rules default -p build --baseline astl.baseline\n"
        "  astl check --rules lock --whole-program -p build --diff origin/main\n",
    .run = start,
};
