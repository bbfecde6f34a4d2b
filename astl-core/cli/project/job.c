#include "cli/project/job.h"

#include "cli/project/compilers.h"
#include "cli/project/conf.h"
#include "cli/project/database.h"
#include "cli/project/foreign_flags.h"
#include "cli/project/selection.h"
#include "cli/project/vm_setup.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Option *find_option(AstlVm *vm, const Options *options, const char *word) {
    const char *name = formatted(vm, "%.*s", (int)strcspn(word, "="), word);
    Words names = {0};
    for (size_t i = 0; i < options->count; i++) {
        const char *known = options->items[i].name;
        if (strcmp(known, name) == 0 ||
            (!known[2] && known[1] == word[1] && isdigit((unsigned char)word[2])))
            return &options->items[i];
        vector_push(vm, &names, known);
    }
    const char *nearest = name[1] == '-' ? astl_nearest(name, names.items, names.count) : NULL;
    if (nearest)
        fail(vm, "unknown option '%s'; did you mean '%s'?", name, nearest);
    fail(vm, "unknown option '%s'; the compiler's flags go behind '--'", word);
}

static void set_option(AstlVm *vm, const Option *option, const char *value) {
    if (option->flag && value)
        fail(vm, "'%s' takes no value", option->name);
    if (!option->flag && (!value || !*value))
        fail(vm, "'%s' needs a value", option->name);
    if (option->flag)
        *option->flag = true;
    else if (option->value)
        *option->value = value;
    char *rest = NULL, *list = option->values ? arena_text(vm, lasting_arena(vm), value) : NULL;
    for (char *item = list ? strtok_r(list, ",", &rest) : NULL; item;
         item = strtok_r(NULL, ",", &rest))
        vector_push(vm, option->values, item);
}

static void read_words(Job *job, const Options *options, int count, char **words) {
    AstlVm *vm = job->vm;
    for (int i = 0; i < count; i++) {
        if (strcmp(words[i], "--") == 0) {
            add_words(vm, &job->flags, (const char *const *)words + i + 1, (size_t)(count - i - 1));
            job->has_own_flags = true;
            return;
        }
        if (words[i][0] != '-') {
            vector_push(vm, &job->operands, words[i]);
            continue;
        }
        const Option *option = find_option(vm, options, words[i]);
        const char *rest = words[i] + strlen(option->name);
        bool takes_next = !*rest && !option->flag && i + 1 < count;
        set_option(vm, option, *rest ? rest + (*rest == '=') : takes_next ? words[++i] : NULL);
    }
}

static void add_entries_or_files(Job *job, const char *command, bool keeps_all) {
    const Words *files = &job->operands;
    if (job->build_directory ? job->flags.count : !files->count)
        fail(job->vm, "'astl %s' needs either '-p BUILD_DIR' or 'FILE... [-- FLAGS]'", command);
    if (job->build_directory) {
        read_database(job, job->build_directory);
        if (files->count && !keeps_all)
            keep_named_entries(job);
        choose_compilers(job);
        leave_out_foreign_flags(job);
        if (files->count && keeps_all)
            select_entries(job);
        return;
    }
    for (size_t i = 0; i < files->count; i++)
        add_compilation(job, NULL, files->items[i], &job->flags);
}

void add_inputs(Job *job, const char *command) {
    add_entries_or_files(job, command, false);
}

size_t positive_number(Job *job, const char *option, const char *value) {
    if (value[0] < '1' || value[0] > '9' || value[strspn(value, "0123456789")])
        fail(job->vm, "'%s' takes a number above 0, not '%s'", option, value);
    return strtoull(value, NULL, 10);
}

static int start_job(Job *job, const JobCommand *command, int count, char **words) {
    AstlVm *vm = job->vm;
    const char *workers = NULL;
    const Option shared[] = {
        {"--rules", .values = &job->rules},        {"-p", .value = &job->build_directory},
        {"--path", .values = &job->libraries},     {"--disable", .values = &job->disabled},
        {"--exclude", .values = &job->excluded},   {"--trace", .value = &job->trace},
        {"--sandbox", .flag = &job->is_sandboxed}, {"-j", .value = &workers},
    };
    Options options = {0};
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        vector_push(vm, &options, shared[i]);
    for (const Option *own = command->options; own && own->name; own++)
        vector_push(vm, &options, *own);
    add_conf_options(vm, &options);
    read_words(job, &options, count, words);
    job->rules_home = real_path(vm, ".");
    apply_conf(job, command, &options);
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    job->workers = workers ? positive_number(job, "-j", workers) : cores > 0 ? (size_t)cores : 1;
    if (!job->rules.count && !command->rules_are_optional)
        fail(vm, "'astl %s' needs '--rules LIST', or 'rules' in an astl.conf%s", command->name,
             job->conf_directory ? "" : ", which 'astl init' writes");
    job->scratch = make_scratch_directory(vm);
    if (!command->takes_own_operands)
        add_entries_or_files(job, command->name, command->selects_entries);
    return command->run(job, command->data);
}

static int guard_job(Job *job, const JobCommand *command, int count, char **words) {
    GUARD(job->vm, EXIT_TROUBLE);
    return start_job(job, command, count, words);
}

int run_job(const JobCommand *command, int count, char **words) {
    Job job = {.vm = open_vm((AstlHost){0})};
    if (!job.vm)
        return EXIT_TROUBLE;
    job.vm->host.checks_leaks = false; /* the command frees nothing before the end */
    int code = guard_job(&job, command, count, words);
    astl_print_error(job.vm, stderr);
    if (job.scratch)
        remove_tree(job.scratch);
    json_decref(job.kept);
    astl_close(job.vm);
    return code;
}

static _Noreturn void give_up(Job *job, AstlVm *rules) {
    astl_print_error(rules, stderr);
    if (rules->base.status == ASTL_EXITED)
        (void)fprintf(stderr, "astl: error: a rule called exit(%d)\n", astl_exit_code(rules));
    astl_close(rules);
    exit_rules(job->vm, EXIT_TROUBLE);
}

AstlVm *open_rules(Job *job, AstlHost host) {
    AstlVm *rules = open_vm(host);
    if (!rules)
        exit_rules(job->vm, EXIT_TROUBLE);
    if (job->is_sandboxed)
        astl_set_sandbox(rules);
    if (job->trace)
        astl_trace(rules, job->trace);
    for (size_t i = 0; i < job->libraries.count; i++)
        astl_add_library(rules, job->libraries.items[i]);
    for (size_t i = 0; i < job->disabled.count; i++)
        astl_set_policy(rules, job->disabled.items[i], ASTL_DISABLE);
    for (size_t i = 0; i < job->excluded.count; i++)
        astl_exclude(rules, job->excluded.items[i]);
    if (astl_load(rules, job->rules.items, job->rules.count) != ASTL_OK)
        give_up(job, rules);
    if (!job->has_warned)
        astl_print_rule_warnings(rules, stderr);
    job->has_warned = true;
    return rules;
}

void require_transformations(Job *job, AstlVm *rules) {
    const RuleSet *set = &rules->program.transformation;
    if (set->pre.all.count + set->post.all.count > 0)
        return;
    astl_close(rules);
    fail(job->vm, "the rules have no unnamed set of transformation rules");
}

bool run_rules_on(Job *job, AstlVm *rules, const Compilation *compilation) {
    const char *unit = path_from(job->vm, job->scratch, "unit");
    Buffer problem = {0};
    if (!compile_unit(job->vm, compilation, unit, &problem)) {
        (void)fprintf(stderr, "%s\nastl: error: '%s' does not compile\n", problem.items,
                      compilation->source);
        return false;
    }
    AstlStatus status = astl_run_unit(rules, astl_read_unit(rules, unit), NULL, 0);
    if (status == ASTL_FAILED || astl_exit_code(rules) != 0)
        give_up(job, rules);
    return true;
}

void close_rules(Job *job, AstlVm *rules) {
    if (!close_vm(rules))
        exit_rules(job->vm, EXIT_TROUBLE);
}

json_t *keep_json(Job *job, json_t *value) {
    if (!job->kept)
        job->kept = json_array();
    if (value && json_array_append_new(job->kept, value) != 0)
        fail(job->vm, "out of memory");
    return value;
}

const char *counted(Job *job, size_t count, const char *one, const char *many) {
    return formatted(job->vm, "%zu %s", count, count == 1 ? one : many);
}
