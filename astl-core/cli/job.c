#include "cli/job.h"

#include "cli/commands.h"
#include "cli/machine.h"
#include "runtime/vm.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(Option) Options;

typedef struct CommandLine {
    Words files, flags;
    const char *build_directory;
    bool wants_help;
} CommandLine;

static const Option *find_option(AstlVm *vm, const Options *options, const char *word) {
    const char *name = formatted(vm, "%.*s", (int)strcspn(word, "="), word);
    Words names = {0};
    for (size_t i = 0; i < options->count; i++) {
        if (strcmp(options->items[i].name, name) == 0)
            return &options->items[i];
        vector_push(vm, &names, options->items[i].name);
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
    char *rest = NULL, *list = option->values ? arena_text(vm, &vm->arena, value) : NULL;
    for (char *item = list ? strtok_r(list, ",", &rest) : NULL; item;
         item = strtok_r(NULL, ",", &rest))
        vector_push(vm, option->values, item);
}

static void read_words(AstlVm *vm, const Options *options, CommandLine *line, int count,
                       char **words) {
    for (int i = 0; i < count; i++) {
        if (strcmp(words[i], "--") == 0) {
            add_words(vm, &line->flags, (const char *const *)words + i + 1,
                      (size_t)(count - i - 1));
            return;
        }
        if (words[i][0] != '-') {
            vector_push(vm, &line->files, words[i]);
            continue;
        }
        const Option *option = find_option(vm, options, words[i]);
        const char *sign = strchr(words[i], '=');
        bool takes_next = !sign && !option->flag && i + 1 < count;
        set_option(vm, option, sign ? sign + 1 : takes_next ? words[++i] : NULL);
    }
}

static void add_inputs(Job *job, const JobCommand *command, const CommandLine *line) {
    AstlVm *vm = job->vm;
    if (!job->rules.count)
        fail(vm, "'astl %s' needs '--rules LIST'", command->name);
    if (line->build_directory ? line->files.count || line->flags.count : !line->files.count)
        fail(vm, "'astl %s' needs either '-p BUILD_DIR' or 'FILE... [-- FLAGS]'", command->name);
    if (line->build_directory)
        read_database(job, line->build_directory);
    for (size_t i = 0; i < line->files.count; i++)
        add_compilation(job, NULL, line->files.items[i], &line->flags);
}

static int start_job(Job *job, const JobCommand *command, int count, char **words) {
    AstlVm *vm = job->vm;
    CommandLine line = {0};
    const Option shared[] = {
        {"--rules", .values = &job->rules},      {"-p", .value = &line.build_directory},
        {"--path", .values = &job->libraries},   {"--disable", .values = &job->disabled},
        {"--exclude", .values = &job->excluded}, {"--help", .flag = &line.wants_help},
    };
    Options options = {0};
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        vector_push(vm, &options, shared[i]);
    for (const Option *own = command->options; own->name; own++)
        vector_push(vm, &options, *own);
    read_words(vm, &options, &line, count, words);
    if (line.wants_help) {
        (void)printf(
            "usage: astl %s %s\nalso:  --path DIR,...  --disable ID,...  --exclude GLOB,...\n",
            command->name, command->operands);
        return EXIT_SUCCESS;
    }
    add_inputs(job, command, &line);
    job->scratch = make_scratch_directory(vm);
    return command->run(job, command->data);
}

static int guard_job(Job *job, const JobCommand *command, int count, char **words) {
    GUARD(job->vm, EXIT_TROUBLE);
    return start_job(job, command, count, words);
}

int run_job(const JobCommand *command, int count, char **words) {
    Job job = {.vm = open_machine((AstlHost){0})};
    if (!job.vm)
        return EXIT_TROUBLE;
    job.vm->host.checks_leaks = false; /* the command frees nothing before the end */
    int code = guard_job(&job, command, count, words);
    astl_print_error(job.vm, stderr);
    if (job.scratch)
        remove_tree(job.scratch);
    astl_close(job.vm);
    return code;
}

static _Noreturn void give_up(Job *job, AstlVm *rules) {
    astl_print_error(rules, stderr);
    if (rules->status == ASTL_EXITED)
        (void)fprintf(stderr, "astl: error: a rule called exit(%d)\n", astl_exit_code(rules));
    astl_close(rules);
    exit_rules(job->vm, EXIT_TROUBLE);
}

AstlVm *open_rules(Job *job, AstlHost host) {
    AstlVm *rules = open_machine(host);
    if (!rules)
        exit_rules(job->vm, EXIT_TROUBLE);
    for (size_t i = 0; i < job->libraries.count; i++)
        astl_add_library(rules, job->libraries.items[i]);
    for (size_t i = 0; i < job->disabled.count; i++)
        astl_set_policy(rules, job->disabled.items[i], ASTL_DISABLE);
    for (size_t i = 0; i < job->excluded.count; i++)
        astl_exclude(rules, job->excluded.items[i]);
    if (astl_load(rules, job->rules.items, job->rules.count) != ASTL_OK)
        give_up(job, rules);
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
    if (!close_machine(rules))
        exit_rules(job->vm, EXIT_TROUBLE);
}

const char *counted(Job *job, size_t count, const char *one, const char *many) {
    return formatted(job->vm, "%zu %s", count, count == 1 ? one : many);
}
