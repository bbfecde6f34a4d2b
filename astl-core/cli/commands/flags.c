/* `astl flags`: the compiler flags that turn the plugin on. They hold in any directory. */
#include "cli/project/job.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Make's $(shell) and a shell's $(...) ignore a failure. No compiler ignores this flag. */
static const char FAILURE_FLAG[] = "--astl-flags-failed";

typedef struct Choices {
    Words errors;
    const char *baseline, *results, *budget, *summaries;
    bool obeys_werror;
} Choices;

static void add_quoted(AstlVm *vm, Buffer *line, const char *text) {
    bool is_plain = true;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        is_plain = is_plain && *at > ' ' && !strchr("\"#$&'()*;<>?[\\]`{|}", *at);
    if (is_plain) {
        buffer_add_text(vm, line, text);
        return;
    }
    buffer_add_char(vm, line, '\'');
    for (; *text; text++)
        buffer_add_text(vm, line, *text == '\'' ? "'\\''" : (char[]){*text, '\0'});
    buffer_add_char(vm, line, '\'');
}

static void add_argument(AstlVm *vm, Buffer *line, const char *key, const char *value) {
    buffer_format(vm, line, " -fplugin-arg-astl-%s=", key);
    add_quoted(vm, line, value);
}

static void add_arguments(AstlVm *vm, Buffer *line, const char *key, const Words *values) {
    for (size_t i = 0; i < values->count; i++)
        add_argument(vm, line, key, values->items[i]);
}

/* Links stay, since a rule's imports are looked for beside the name that it was loaded by. */
static const char *absolute(AstlVm *vm, const char *path) {
    return path_from(vm, real_path(vm, "."), path);
}

static bool is_rule_file_here(AstlVm *vm, const char *name) {
    return access(formatted(vm, "%s.ast", name), F_OK) == 0 ||
           (access(name, F_OK) == 0 && !is_directory(name) && strpbrk(name, "./"));
}

/* A build sees a changed flag, and ccache does, but neither sees a changed variable. */
static void add_search_path(Job *job) {
    const char *list = getenv("ASTL_PATH");
    char *rest = NULL, *copy = arena_text(job->vm, lasting_arena(job->vm), list ? list : "");
    for (char *item = strtok_r(copy, ":", &rest); item; item = strtok_r(NULL, ":", &rest))
        vector_push(job->vm, &job->libraries, item);
}

static void anchor_rules(Job *job) {
    AstlVm *vm = job->vm;
    if (!job->rules.count)
        vector_push(vm, &job->rules, "default.ast");
    add_search_path(job);
    for (size_t i = 0; i < job->libraries.count; i++)
        job->libraries.items[i] = absolute(vm, job->libraries.items[i]);
    for (size_t i = 0; i < job->rules.count; i++) {
        const char **name = &job->rules.items[i];
        if (is_rule_file_here(vm, *name))
            *name = absolute(vm, *name);
        if (strchr(*name, ','))
            fail(vm, "the plugin cannot take '%s' for rules: its path has a comma", *name);
    }
}

/* An error in a rule is reported once here, and not for each source. An import that was found in
   the current directory must be found from any other. */
static void try_rules(Job *job) {
    AstlVm *rules = open_rules(job, (AstlHost){0});
    bool imports_from_here = false;
    for (size_t i = 0; astl_loaded_file(rules, i); i++)
        imports_from_here |= astl_loaded_file(rules, i)[0] != '/';
    close_rules(job, rules);
    if (imports_from_here)
        vector_push(job->vm, &job->libraries, real_path(job->vm, "."));
}

/* A file that is missing is reported once here, and not for each source. */
static void add_file(AstlVm *vm, Buffer *line, const char *key, const char *path) {
    if (path && access(path, R_OK) != 0)
        fail(vm, "cannot read '%s': %s", path, strerror(errno));
    if (path)
        add_argument(vm, line, key, absolute(vm, path));
}

static void add_choices(Job *job, Buffer *line, const Choices *choices) {
    AstlVm *vm = job->vm;
    if (!choices->obeys_werror)
        add_argument(vm, line, "no-error", "all");
    add_arguments(vm, line, "error", &choices->errors);
    add_file(vm, line, "baseline", choices->baseline);
    add_file(vm, line, "summaries", choices->summaries);
    const char *results = choices->results ? absolute(vm, choices->results) : NULL;
    if (results)
        add_argument(vm, line, "sarif", *base_name(results) ? path_from(vm, results, "") : results);
    if (choices->budget && positive_number(job, "--budget", choices->budget))
        add_argument(vm, line, "budget", choices->budget);
    if (job->is_sandboxed)
        buffer_add_text(vm, line, " -fplugin-arg-astl-sandbox");
}

static int print_flags(Job *job, void *choices) {
    AstlVm *vm = job->vm;
    if (job->operands.count || job->flags.count || job->build_directory)
        fail(vm, "'astl flags' takes no sources; name rule files with '--rules LIST'");
    if (!vm->host.plugin)
        fail(vm, "cannot find astl.so beside the astl command, or in ../lib/astl");
    Buffer line = {0};
    anchor_rules(job);
    try_rules(job);
    buffer_add_text(vm, &line, "-fplugin=");
    add_quoted(vm, &line, real_path(vm, vm->host.plugin));
    add_arguments(vm, &line, "path", &job->libraries);
    add_arguments(vm, &line, "rules", &job->rules);
    add_arguments(vm, &line, "disable", &job->disabled);
    add_arguments(vm, &line, "exclude", &job->excluded);
    add_choices(job, &line, choices);
    if (puts(line.items) < 0 || fflush(stdout) != 0)
        fail(vm, "cannot write the flags: %s", strerror(errno));
    return EXIT_SUCCESS;
}

static int start(int count, char **words) {
    Choices choices = {0};
    const Option options[] = {
        {"--error", .values = &choices.errors},
        {"--werror", .flag = &choices.obeys_werror},
        {"--baseline", .value = &choices.baseline},
        {"--sarif", .value = &choices.results, .names_directory = true},
        {"--budget", .value = &choices.budget},
        {"--summaries", .value = &choices.summaries},
        {0},
    };
    int code = run_job(&(JobCommand){.name = "flags",
                                     .options = options,
                                     .run = print_flags,
                                     .data = &choices,
                                     .rules_are_optional = true,
                                     .takes_own_operands = true,
                                     .ignored_keys = "build trace"},
                       count, words);
    if (code != EXIT_SUCCESS && !isatty(STDOUT_FILENO))
        (void)puts(FAILURE_FLAG);
    return code;
}

const Command flags_command = {
    .name = "flags",
    .operands = "[--rules LIST] [OPTION...]",
    .summary = "Print the compiler flags that check each compile of a build.",
    .details = "It passes on what astl.conf says, since the plugin does not read that file.\n\n"
               "Options:\n"
               "  --rules A,B            Rule files; default.ast if there is none\n"
               "  --path DIR,...         More directories of rule files\n" FILTER_HELP
               "  --error ID,...         Make these findings errors; 'all' names every id\n"
               "  --werror               Let -Werror make findings errors\n"
               "  --baseline FILE        Stay quiet about the findings recorded there\n"
               "  --summaries FILE       Know the functions of other files, from 'astl learn'\n"
               "  --sarif DIR            Leave a SARIF file there for each unit, for 'astl gate'\n"
               "  --budget N             The most steps of a tracking machine in one "
               "function\n" SANDBOX_HELP CONF_HELP "\n"
               "Examples:\n"
               "  make CFLAGS=\"-O2 $(astl flags --rules lock,team.ast)\"\n"
               "  make KCFLAGS=\"$(astl flags --rules lock)\" drivers/char/\n",
    .run = start,
};
