/* `astl gate`: judges the result files that a build has left. */
#include "cli/gate/verdict.h"
#include "cli/project/database.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Found {
    struct Found *next; /* of the same source */
    const char *path;
    const char *problem; /* why it cannot be read */
    UnitResult result;
    const char *output;  /* see object_stem; NULL if it is not known */
    const char *changed; /* see changed_input */
    bool knows_source;   /* has its digest */
} Found;

typedef struct Gate {
    Job *job;
    Verdict verdict;
    VECTOR(Found *) found;
    Map by_source, visited;
    json_t *rules; /* that every unit must have been checked with */
} Gate;

/* The object's directory is real, so that all spellings meet. */
static const char *object_stem(AstlVm *vm, const char *path) {
    return symbol(vm, path_from(vm, real_path(vm, parent_of(vm, path)), base_name(path)))->bytes;
}

/* Build systems try flags on these. */
static bool is_probe(const UnitResult *result) {
    const char *source = text_at(result->properties, "source");
    return !*source || strcmp(source, "%3Cstdin%3E") == 0 ||
           strcmp(result->source, "/dev/null") == 0;
}

/* A search also meets merged runs, and the SARIF of other tools. */
static void add_file(Gate *gate, const char *path, bool is_named) {
    Job *job = gate->job;
    AstlVm *vm = job->vm;
    Found *found = ARENA_NEW(vm, lasting_arena(vm), Found);
    UnitResult *result = &found->result;
    found->path = path;
    found->problem = read_result(job, path, result);
    if (!result->log && !found->problem && is_named)
        found->problem = "it is no result file of a compile with 'sarif='";
    if (result->log && is_probe(result))
        free_result(result);
    if (result->log || found->problem)
        vector_push(vm, &gate->found, found);
    if (!result->log)
        return;
    keep_json(job, result->log);
    const char *output = text_at(result->properties, "output");
    found->output = *output ? object_stem(vm, file_of_uri(job, result->directory, output)) : NULL;
    found->changed = changed_input(job, result);
    found->knows_source = json_object_get(value_at(result->properties, "inputs"),
                                          text_at(result->properties, "source"));
    /* They are most of a result, and a large build has thousands. */
    json_object_del(result->properties, "inputs");
    found->next = map_get(&gate->by_source, KEY(result->source), 0);
    map_put(vm, &gate->by_source, KEY(result->source), 0, found);
}

/* Follows no link to a directory, which could lead to all of the disk. */
static void search(Gate *gate, const char *path, bool is_named) {
    AstlVm *vm = gate->job->vm;
    if (!map_add(vm, &gate->visited, KEY(path), 0))
        return;
    if (!is_directory(path)) {
        add_file(gate, path, is_named);
        return;
    }
    Words names = list_directory(vm, path);
    for (size_t i = 0; i < names.count; i++) {
        const char *below = path_from(vm, path, names.items[i]);
        struct stat status;
        if (lstat(below, &status) == 0 &&
            (S_ISDIR(status.st_mode) || strcmp(suffix_of(below), ".sarif") == 0))
            search(gate, real_path(vm, below), false);
    }
    vector_free(vm, &names);
}

static void find_results(Gate *gate) {
    Job *job = gate->job;
    AstlVm *vm = job->vm;
    struct stat status;
    for (size_t i = 0; i < job->operands.count; i++) {
        if (stat(job->operands.items[i], &status) != 0)
            fail(vm, "cannot read '%s': %s", job->operands.items[i], strerror(errno));
        search(gate, real_path(vm, job->operands.items[i]), true);
    }
    if (job->operands.count)
        return;
    const char *build = real_path(vm, job->build_directory);
    search(gate, is_directory(build) ? build : real_path(vm, parent_of(vm, build)), false);
    for (size_t i = 0; i < job->products.count; i++) {
        const Words *paths = &job->products.items[i].results;
        for (size_t k = 0; k < paths->count; k++)
            if (stat(paths->items[k], &status) == 0)
                search(gate, real_path(vm, paths->items[k]), true);
    }
}

static const char *why_not_valid(Gate *gate, const Found *found) {
    AstlVm *vm = gate->job->vm;
    const char *path = short_path(vm, found->path);
    if (found->changed && !*known_digest(gate->job, found->result.source))
        return formatted(vm, "it is gone; if that is meant, delete '%s'", path);
    if (found->changed)
        return formatted(vm, "its results are stale, since '%s' %s; build again to renew '%s'",
                         short_path(vm, real_path(vm, found->changed)),
                         *known_digest(gate->job, found->changed) ? "has changed" : "is gone",
                         path);
    if (has_failed(&found->result))
        return NULL; /* the result says why itself */
    if (!found->knows_source)
        return formatted(vm, "the plugin could not read it, so '%s' may be stale", path);
    if (!json_object_size(value_at(found->result.properties, "rules")))
        return formatted(vm, "'%s' was made without any rules", path);
    const char *missing = missing_rule_file(gate->job, &found->result, gate->rules);
    return missing ? formatted(vm, "'%s' was made without '%s'", path, short_path(vm, missing))
                   : NULL;
}

static void judge(Gate *gate, const Found *found) {
    const char *reason = why_not_valid(gate, found);
    if (reason)
        add_unchecked(&gate->verdict, found->result.source, reason);
    else
        add_result(&gate->verdict, &found->result);
}

/* With `output`, only those for that object. Returns whether there are any. */
static bool judge_source(Gate *gate, const char *source, const char *output) {
    bool has_any = false;
    for (const Found *found = map_get(&gate->by_source, KEY(source), 0); found;
         found = found->next) {
        if (!output || !found->output || found->output == output) {
            judge(gate, found);
            has_any = true;
        }
    }
    return has_any;
}

static const char *output_of(AstlVm *vm, const char *object) {
    if (!object)
        return NULL;
    return object_stem(vm, formatted(vm, "%.*s", (int)(suffix_of(object) - object), object));
}

/* A source that is compiled in several ways needs a result for each. Results that belong to no
   entry are what earlier builds have left. */
static void judge_entries(Gate *gate, const Words *sources) {
    AstlVm *vm = gate->job->vm;
    Map seen = {0}, repeated = {0};
    for (size_t i = 0; i < sources->count; i++)
        if (!map_add(vm, &seen, KEY(sources->items[i]), 0))
            map_add(vm, &repeated, KEY(sources->items[i]), 0);
    for (size_t i = 0; i < sources->count; i++) {
        const char *source = sources->items[i], *object = gate->job->products.items[i].object;
        bool is_repeated = map_get(&repeated, KEY(source), 0) != NULL;
        if (is_left_out(&gate->verdict, source))
            continue;
        gate->verdict.units++;
        if (judge_source(gate, source, output_of(vm, object)) ||
            (!is_repeated && judge_source(gate, source, NULL)))
            continue;
        add_unchecked(&gate->verdict, source,
                      formatted(vm, "it has no results%s; build it with 'sarif=', or exclude it",
                                is_repeated && object
                                    ? formatted(vm, " for '%s'", short_path(vm, object))
                                    : ""));
    }
}

static int gate_results(Job *job, void *data) {
    AstlVm *vm = job->vm;
    Gate gate = {.job = job};
    if (job->flags.count || (!job->build_directory && !job->operands.count))
        fail(vm, "'astl gate' needs '-p BUILD_DIR', or result files or their directories");
    if (job->build_directory)
        read_database(job, job->build_directory);
    gate.rules = job->rules.count ? digests_of_job_rules(job) : NULL;
    find_results(&gate);
    if (!gate.found.count && !job->build_directory)
        fail(vm, "there are no results in '%s'; build with '-fplugin-arg-astl-sarif=DIR/'",
             job->operands.items[0]);
    Words sources = real_sources(job);
    for (size_t i = 0; !job->build_directory && i < gate.found.count; i++)
        if (gate.found.items[i]->result.log)
            vector_push(vm, &sources, gate.found.items[i]->result.source);
    open_verdict(&gate.verdict, job, data, &sources);
    for (size_t i = 0; i < gate.found.count; i++) {
        const Found *found = gate.found.items[i];
        if (found->problem) {
            add_unchecked(&gate.verdict, found->path, found->problem);
        } else if (!job->build_directory && !is_left_out(&gate.verdict, found->result.source)) {
            gate.verdict.units++;
            judge(&gate, found);
        }
    }
    if (job->build_directory)
        judge_entries(&gate, &sources);
    return close_verdict(&gate.verdict);
}

static int start(int count, char **words) {
    VerdictOptions chosen = {0};
    const Option options[] = {VERDICT_OPTIONS(chosen), {0}};
    return run_job(&(JobCommand){.name = "gate",
                                 .options = options,
                                 .run = gate_results,
                                 .data = &chosen,
                                 .rules_are_optional = true,
                                 .takes_own_operands = true},
                   count, words);
}

const Command gate_command = {
    .name = "gate",
    .operands = "[-p BUILD_DIR] [FILE.sarif | DIR]...",
    .summary = "Judge the results that a build with 'sarif=' has left.",
    .details = "Options:\n"
               "  -p BUILD_DIR           Demand results for all of its compile_commands.json\n"
               "  --rules A,B            Demand that they were made with these rules\n"
               "  --path DIR,...         More directories of rule files\n" FILTER_HELP CONF_HELP
                   VERDICT_HELP "\n"
               "Examples:\n"
               "  astl gate -p build --write-baseline astl.baseline\n"
               "  astl gate -p build --baseline astl.baseline --sarif astl.sarif\n"
               "  astl gate results/ --diff origin/main\n",
    .run = start,
};
