#include "cli/project/pieces.h"

#include "base/uri.h"
#include "cli/project/compilers.h"
#include "cli/project/tasks.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

typedef struct Batch {
    Runs *runs;
    const Step *step;
    Pieces pending;
} Batch;

void add_plugin_argument(AstlVm *vm, Words *to, const char *key, const char *value) {
    vector_push(
        vm, to,
        formatted(vm, "-fplugin-arg-astl-%s%s%s", key, value ? "=" : "", value ? value : ""));
}

/* GCC runs in the build's directories, and must find the rules as they were found from here. */
static void choose_settings(Runs *runs) {
    Job *job = runs->job;
    AstlVm *vm = job->vm;
    const char *here = real_path(vm, "."), *list = getenv("ASTL_PATH");
    for (size_t i = 0; i < job->rules.count; i++)
        add_plugin_argument(vm, &runs->settings, "rules", job->rules.items[i]);
    add_plugin_argument(vm, &runs->settings, "path", job->rules_home);
    for (size_t i = 0; i < job->libraries.count; i++)
        add_plugin_argument(vm, &runs->settings, "path",
                            path_from(vm, here, job->libraries.items[i]));
    char *rest = NULL, *directories = arena_text(vm, lasting_arena(vm), list ? list : "");
    for (char *each = strtok_r(directories, ":", &rest); each; each = strtok_r(NULL, ":", &rest))
        add_plugin_argument(vm, &runs->settings, "path", path_from(vm, here, each));
    if (job->is_sandboxed)
        add_plugin_argument(vm, &runs->settings, "sandbox", NULL);
}

void open_runs(Runs *runs, Job *job) {
    runs->job = job;
    if (!job->vm->host.plugin)
        fail(job->vm, "the plugin astl.so was not found");
    runs->rules = digests_of_job_rules(job);
    runs->cache =
        open_cache(job, runs->has_no_cache || job->trace ? job->scratch : runs->cache_directory);
    choose_settings(runs);
}

Words plugin_command(const Runs *runs, const Compilation *compilation, const Words *arguments) {
    AstlVm *vm = runs->job->vm;
    Words command = {0};
    add_compile_command(vm, compilation, &command);
    add_words(vm, &command, (const char *[]){"-w", "-g0"}, 2);
    vector_push(vm, &command, formatted(vm, "-fplugin=%s", vm->host.plugin));
    if (arguments)
        add_words(vm, &command, arguments->items, arguments->count);
    return command;
}

Piece *piece_for(Runs *runs, Map *entries, size_t index, const char *source,
                 const Words *arguments) {
    AstlVm *vm = runs->job->vm;
    const Compilation *compilation = &runs->job->compilations.items[index];
    Words command = plugin_command(runs, compilation, arguments);
    vector_push(vm, &command, compiler_version(runs->job, compilation));
    const char *entry = cache_entry(&runs->cache, compilation->directory, &command);
    vector_free(vm, &command);
    if (!map_add(vm, entries, KEY(symbol(vm, entry)), 0))
        return NULL;
    return arena_copy(vm, lasting_arena(vm),
                      &(Piece){.source = source, .compilation = compilation, .entry = entry},
                      sizeof(Piece));
}

int run_plugin(const Runs *runs, const Piece *piece, Words *command) {
    AstlVm *vm = runs->job->vm;
    add_plugin_argument(vm, command, "quiet", NULL);
    add_plugin_argument(vm, command, "sarif", piece->fresh);
    Buffer output = {0}, errors = {0};
    int code = run_program_apart(vm, command, piece->compilation->directory, &output, &errors);
    (void)fwrite(output.count ? output.items : "", 1, output.count, stdout);
    (void)fputs(errors.count ? errors.items : "", stderr);
    return code == 0 ? EXIT_SUCCESS : EXIT_TROUBLE;
}

const char *product_of(AstlVm *vm, const Piece *piece, const char *suffix) {
    return formatted(vm, "%s%s", piece->entry, suffix);
}

void depend_on_product(Job *job, Piece *piece, const char *suffix) {
    const char *path = product_of(job->vm, piece, suffix);
    forget_digest(job, path);
    json_object_set_new(value_at(piece->result.properties, "inputs"), uri_of_path(job->vm, path),
                        json_string(known_digest(job, path)));
}

static const char *name_of_task(Job *job, void *data, size_t index) {
    return short_path(job->vm, ((Batch *)data)->pending.items[index]->source);
}

static int work(Job *job, void *data, size_t index) {
    (void)job;
    const Batch *batch = data;
    return batch->step->work(batch->step->data, batch->pending.items[index]);
}

static const Words *flags_of(const Batch *batch, const Piece *piece) {
    return batch->step->runs_gcc ? &piece->compilation->flags : NULL;
}

static const char *other_rule_file(const Batch *batch, const Piece *piece) {
    return batch->step->loads_rules
               ? missing_rule_file(batch->runs->job, &piece->result, batch->runs->rules)
               : NULL;
}

/* Returns NULL if the result can be believed, be it one of failure. */
static const char *read_fresh_result(const Batch *batch, Piece *piece, int code) {
    Job *job = batch->runs->job;
    AstlVm *vm = job->vm;
    read_result(job, piece->fresh, &piece->result);
    if (code != 0 && piece->result.log && has_failed(&piece->result))
        return NULL;
    if (code != 0)
        return batch->step->runs_gcc && !piece->result.log ? "it does not compile"
                                                           : "the rules failed";
    if (!piece->result.log)
        return "GCC did not take it for C or C++; name the language with -x";
    const char *file = changed_input(job, &piece->result);
    if (file)
        return formatted(vm, "'%s' was edited meanwhile", short_path(vm, file));
    if ((file = other_rule_file(batch, piece)))
        return formatted(vm, "another rule file hides '%s' in '%s'", file, piece->result.directory);
    return NULL;
}

static uint64_t digest_of_list(json_t *digests) {
    uint64_t sum = 0;
    const char *uri;
    json_t *value;
    json_object_foreach(digests, uri, value) {
        const char *text = text_at(value, "");
        sum += digest(digest(FIRST_DIGEST, uri, strlen(uri)), text, strlen(text));
    }
    return sum;
}

static bool is_accepted(const Step *step, Piece *piece) {
    const json_t *properties = piece->result.properties;
    piece->inputs = digest_of_list(value_at(properties, "inputs")) +
                    digest_of_list(value_at(properties, "rules"));
    return !step->accepts || step->accepts(step->data, piece);
}

/* The list of inputs is most of a result. */
static void keep_result(Job *job, const Piece *piece) {
    json_object_del(piece->result.properties, "inputs");
    keep_json(job, piece->result.log);
}

/* What the rules print is kept too, so that a second run prints the same. */
static void take_outcome(Job *job, void *data, size_t index, const Outcome *outcome) {
    const Batch *batch = data;
    const Step *step = batch->step;
    Piece *piece = batch->pending.items[index];
    (void)fputs(outcome->errors.start, stderr);
    if ((piece->problem = read_fresh_result(batch, piece, outcome->code))) {
        free_result(&piece->result);
        return;
    }
    json_object_set_new(piece->result.properties, "printed",
                        json_string(percent_encoded(job->vm, outcome->output.start)));
    if (step->finish)
        step->finish(step->data, piece);
    if (outcome->code == 0)
        add_to_cache(&batch->runs->cache, piece->entry, flags_of(batch, piece), &piece->result);
    is_accepted(step, piece);
    keep_result(job, piece);
}

static bool is_cached(const Batch *batch, Piece *piece) {
    if (!find_in_cache(&batch->runs->cache, piece->entry, flags_of(batch, piece), &piece->result))
        return false;
    if (other_rule_file(batch, piece) || !is_accepted(batch->step, piece)) {
        free_result(&piece->result);
        return false;
    }
    keep_result(batch->runs->job, piece);
    return true;
}

size_t get_results(Runs *runs, const Pieces *pieces, const Step *step) {
    Job *job = runs->job;
    Batch batch = {runs, step, {0}};
    for (size_t i = 0; i < pieces->count; i++) {
        Piece *piece = pieces->items[i];
        piece->fresh = formatted(job->vm, "%s/%s.sarif", job->scratch, base_name(piece->entry));
        if (!is_cached(&batch, piece))
            vector_push(job->vm, &batch.pending, piece);
    }
    run_tasks(job, &(Tasks){batch.pending.count, &batch, name_of_task, work, take_outcome});
    return pieces->count - batch.pending.count;
}
