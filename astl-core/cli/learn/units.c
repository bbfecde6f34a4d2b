#include "cli/learn/units.h"

#include "base/uri.h"
#include "cli/project/database.h"
#include "flow/summaries/file.h"
#include "host/host.h"
#include "language/runtime/vm.h"
#include "track/learn/learn.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char UNIT_SUFFIX[] = ".unit";

/* Each worker is a copy of this process, so the rules are loaded only once. */
typedef struct Work {
    Runs *runs;
    AstlVm *rules;
    Words arguments; /* for the plugin */
} Work;

static bool keep_quiet(void *data, const AstlFinding *finding) {
    (void)data, (void)finding;
    return true;
}

/* The verdict leaves out what is excluded or disabled, so the cache does not depend on that. */
static AstlVm *load_rules(const Job *job) {
    Job plain = *job;
    plain.excluded.count = plain.disabled.count = 0;
    return open_rules(&plain, (AstlHost){.report = keep_quiet, .output = stdout});
}

/* The rules then see the same paths as in the plugin. */
static AstlTree *enter_unit(const Work *work, const Piece *unit) {
    AstlVm *vm = work->runs->job->vm;
    const char *directory = unit->compilation->directory;
    if (directory && chdir(directory) != 0)
        fail(vm, "cannot enter '%s': %s", directory, strerror(errno));
    return astl_read_unit(work->rules, product_of(vm, unit, UNIT_SUFFIX));
}

static bool write_sketch(AstlVm *rules, AstlTree *root, const char *path) {
    GUARD(rules, false);
    Buffer index = {0}, bodies = {0};
    prepare_unit(rules, root);
    sketch_unit(rules, root, &index, &bodies);
    buffer_add_char(rules, &index, '\n');
    write_whole_file(rules, path,
                     (Bytes[]){{index.items, index.count}, {bodies.items, bodies.count}},
                     bodies.count ? 2 : 1);
    return true;
}

static int sketch(void *data, const Piece *piece) {
    const Work *work = data;
    AstlVm *vm = work->runs->job->vm;
    Words command = plugin_command(work->runs, piece->compilation, &work->runs->settings);
    add_plugin_argument(vm, &command, "learn", product_of(vm, piece, UNIT_SUFFIX));
    int code = run_plugin(work->runs, piece, &command);
    if (code != EXIT_SUCCESS || access(piece->fresh, F_OK) != 0)
        return code;
    bool is_written =
        write_sketch(work->rules, enter_unit(work, piece), product_of(vm, piece, SKETCH_SUFFIX));
    astl_print_error(work->rules, stderr);
    return is_written ? EXIT_SUCCESS : EXIT_TROUBLE;
}

/* A unit file is large, and seldom needed. Its first line has its checksum, and is enough to tell
   that it is still the same. */
static const char *head_of_unit(AstlVm *vm, const Piece *piece) {
    char line[64] = "";
    FILE *file = fopen(product_of(vm, piece, UNIT_SUFFIX), "rb");
    bool is_read = file && fgets(line, sizeof line, file);
    if (file)
        (void)fclose(file);
    return percent_encoded(vm, is_read ? line : "missing");
}

static void finish_sketch(void *data, Piece *piece) {
    Job *job = ((Work *)data)->runs->job;
    depend_on_product(job, piece, SKETCH_SUFFIX);
    json_object_set_new(piece->result.properties, "unit",
                        json_string(head_of_unit(job->vm, piece)));
}

static bool has_unit_file(void *data, Piece *piece) {
    const char *head = head_of_unit(((Work *)data)->runs->job->vm, piece);
    return strcmp(head, text_at(piece->result.properties, "unit")) == 0;
}

Pieces sketch_units(Runs *runs) {
    Job *job = runs->job;
    Work work = {runs, load_rules(job), {0}};
    add_words(job->vm, &work.arguments, runs->settings.items, runs->settings.count);
    add_plugin_argument(job->vm, &work.arguments, "learn", NULL);
    Words sources = real_sources(job);
    Pieces units = {0};
    Map entries = {0};
    for (size_t i = 0; i < sources.count; i++) {
        Piece *unit = piece_for(runs, &entries, i, sources.items[i], &work.arguments);
        if (unit)
            vector_push(job->vm, &units, unit);
    }
    get_results(runs, &units,
                &(Step){&work, sketch, finish_sketch, has_unit_file, .runs_gcc = true,
                        .loads_rules = true});
    close_rules(job, work.rules);
    return units;
}

/* ---- Checking ---------------------------------------------------------------------------------
 */

static const char *consulted_file(AstlVm *vm, const Piece *piece) {
    return formatted(vm, "%s.consulted", piece->fresh);
}

/* The piece before this one has seen to it that all other inputs are up to date. */
static int check(void *data, const Piece *piece) {
    const Work *work = data;
    Job *job = work->runs->job;
    AstlVm *vm = job->vm, *rules = work->rules;
    const UnitResult *sketched = &piece->unit->result;
    const char *source = path_of_uri(vm, text_at(sketched->properties, "source"));
    VECTOR(AstlInput) inputs = {0};
    vector_push(vm, &inputs, (AstlInput){source, false});
    size_t i;
    json_t *each;
    json_array_foreach(value_at(sketched->properties, "ignores"), i, each) {
        const char *uri = text_at(each, "location.physicalLocation.artifactLocation.uri");
        vector_push(vm, &inputs, (AstlInput){path_of_uri(vm, uri), false});
    }
    AstlCompileInfo info = {source, NULL, inputs.items, inputs.count, NULL};
    astl_record(rules);
    if (astl_run_unit(rules, enter_unit(work, piece->unit), NULL, 0) == ASTL_EXITED &&
        astl_exit_code(rules))
        info.problem = formatted(vm, "a rule called exit(%d)", astl_exit_code(rules));
    astl_write_sarif(rules, piece->fresh, &info);
    astl_print_error(rules, stderr);
    Buffer keys = {0};
    buffer_add_text(vm, &keys, "");
    const Words *consulted = &rules->graphs->summaries->consulted;
    for (i = 0; i < consulted->count; i++)
        buffer_format(vm, &keys, "%s\n", consulted->items[i]);
    write_whole_file(vm, consulted_file(vm, piece), &(Bytes){keys.items, keys.count}, 1);
    bool is_done = !astl_error(rules) && !info.problem;
    astl_close(rules);
    return is_done ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static uint64_t digest_of_records(AstlVm *rules, const char *keys) {
    uint64_t sum = FIRST_DIGEST;
    Words list = split_fields(rules, keys, '\n');
    for (size_t i = 0; i < list.count; i++) {
        const char *fields = rules->graphs->summaries->find(rules, list.items[i]);
        sum = digest(sum, fields ? fields : "", fields ? strlen(fields) + 1 : 1);
    }
    vector_free(rules, &list);
    return sum;
}

static uint64_t guard_digest(AstlVm *rules, const char *keys) {
    GUARD(rules, 0);
    return digest_of_records(rules, keys);
}

/* Of all that the result rests on. */
static const char *basis_of(const Work *work, const Piece *piece) {
    uint64_t sum = piece->unit->inputs +
                   guard_digest(work->rules, text_at(piece->result.properties, "consulted"));
    return formatted(work->runs->job->vm, "%" PRIx64, sum);
}

static void finish_check(void *data, Piece *piece) {
    AstlVm *vm = ((Work *)data)->runs->job->vm;
    Buffer keys = {0};
    read_whole_file(vm, consulted_file(vm, piece), &keys);
    json_object_set_new(piece->result.properties, "consulted",
                        json_string(keys.count ? keys.items : ""));
    json_object_set_new(piece->result.properties, "basis", json_string(basis_of(data, piece)));
    vector_free(vm, &keys);
}

static bool has_same_basis(void *data, Piece *piece) {
    bool is_same = strcmp(basis_of(data, piece), text_at(piece->result.properties, "basis")) == 0;
    json_object_del(piece->result.properties, "consulted");
    return is_same;
}

size_t check_sketched_units(Runs *runs, const Pieces *pieces, const char *summaries,
                            size_t budget) {
    Work work = {runs, load_rules(runs->job), {0}};
    astl_read_summaries(work.rules, summaries);
    if (astl_error(work.rules))
        fail(runs->job->vm, "%s", astl_error(work.rules)->message);
    if (budget)
        astl_set_budget(work.rules, budget);
    size_t reused = get_results(
        runs, pieces, &(Step){&work, check, finish_check, has_same_basis, .runs_gcc = false});
    close_rules(runs->job, work.rules);
    return reused;
}
