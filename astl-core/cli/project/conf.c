#include "cli/project/conf.h"

#include "c/grammar.h"
#include "cli/project/conf_file.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char NO_CONFIG[] = "--no-config";

static const Option *option_named(const Options *options, const char *name) {
    for (size_t i = 0; i < options->count; i++)
        if (strcmp(options->items[i].name, name) == 0)
            return &options->items[i];
    return NULL;
}

static const Option *option_of(AstlVm *vm, const Options *options, const ConfKey *key) {
    return option_named(options, key->option ? key->option : formatted(vm, "--%s", key->name));
}

static const char *negation_of(AstlVm *vm, const ConfKey *key) {
    return formatted(vm, "--no-%s", key->name);
}

static bool is_set(const Option *option) {
    return option && (option->flag    ? *option->flag
                      : option->value ? *option->value != NULL
                                      : option->values->count > 0);
}

static void add_flag(AstlVm *vm, Options *options, const char *name) {
    if (!option_named(options, name))
        vector_push(vm, options, (Option){name, .flag = ARENA_NEW(vm, lasting_arena(vm), bool)});
}

void add_conf_options(AstlVm *vm, Options *options) {
    add_flag(vm, options, NO_CONFIG);
    for (const ConfKey *key = conf_keys; key->name; key++)
        if (option_of(vm, options, key) && strncmp(key->name, "no-", strlen("no-")) != 0)
            add_flag(vm, options, negation_of(vm, key));
}

/* Whether the command line, or a key that wins over this one, has settled the matter. */
static bool is_settled(const Job *job, const Options *options, const ConfKey *key) {
    AstlVm *vm = job->vm;
    for (const ConfKey *other = conf_keys; other->name; other++)
        if ((other == key || (key->group != NO_GROUP && other->group == key->group)) &&
            is_set(option_of(vm, options, other)))
            return true;
    return is_set(option_named(options, negation_of(vm, key))) ||
           (job->has_own_flags && strcmp(key->name, "build") == 0);
}

/* No shell has expanded a `~` here. "-" stands for standard output. */
static const char *anchored_path(const Job *job, const char *path) {
    const char *home = getenv("HOME");
    if (home && *home && strncmp(path, "~/", 2) == 0)
        return path_from(job->vm, home, path + 2);
    return strcmp(path, "-") == 0 ? path : path_from(job->vm, job->conf_directory, path);
}

/* A glob matches any part of a path, so only one that leads out of the directory needs help. */
static const char *anchored_glob(const Job *job, const char *glob) {
    const char *directory = job->conf_directory, *rest = glob;
    for (; strncmp(rest, "../", strlen("../")) == 0; rest += strlen("../"))
        directory = parent_of(job->vm, directory);
    return rest == glob ? glob : path_from(job->vm, directory, rest);
}

/* NULL if there is none. */
static const char *rule_file_in(AstlVm *vm, const char *directory, const char *name) {
    const char *path = path_from(vm, directory, name), *longer = formatted(vm, "%s.ast", path);
    if (access(longer, F_OK) == 0)
        return longer;
    return strpbrk(name, "./") && access(path, F_OK) == 0 && !is_directory(path) ? path : NULL;
}

/* A name means what it would mean in the directory of astl.conf. A namesake in the current
   directory would be found first, so that takes the full path of the right file. */
static const char *anchored_rules(const Job *job, const char *name) {
    AstlVm *vm = job->vm;
    const char *path = rule_file_in(vm, job->conf_directory, name);
    /* The plugin would split the path at a comma, but finds the name through Job.libraries. */
    if (path)
        return strchr(path, ',') ? name : path;
    if (*name == '~')
        return anchored_path(job, name);
    if (!rule_file_in(vm, ".", name))
        return name;
    for (size_t i = 0; !path && i < job->libraries.count; i++)
        path = rule_file_in(vm, real_path(vm, job->libraries.items[i]), name);
    if (!path && vm->host.shipped_rules)
        path = rule_file_in(vm, vm->host.shipped_rules, name);
    return path ? path : anchored_path(job, name);
}

static const char *anchored(const Job *job, KeyKind kind, const char *value) {
    switch (kind) {
    case PATH_KEY:
    case PATHS_KEY: return anchored_path(job, value);
    case GLOBS_KEY: return anchored_glob(job, value);
    case RULES_KEY: return anchored_rules(job, value);
    default: return value;
    }
}

/* `--sarif` is a directory of results to `astl flags`, and one report to the other commands. Each
   leaves alone a value that is clearly meant for the other. */
static bool is_for_other_command(const Option *option, const char *path) {
    if (strcmp(option->name, "--sarif") != 0)
        return false;
    bool is_folder = !*base_name(path) || is_directory(path);
    bool is_file = !is_folder && (*suffix_of(path) || strcmp(path, "-") == 0);
    return option->names_directory ? is_file : is_folder;
}

static void set_from(const Job *job, const Option *option, const ConfKey *key,
                     const Words *values) {
    for (size_t i = 0; i < values->count; i++) {
        const char *value = anchored(job, key->kind, values->items[i]);
        if (option->flag)
            *option->flag = true;
        else if (option->values)
            vector_push(job->vm, option->values, value);
        else if (!is_for_other_command(option, value))
            *option->value = value;
    }
}

/* The project's own rules may import files from the directory of astl.conf. */
static void move_rules_home(Job *job, const Words *names) {
    Words libraries = {0};
    job->rules_home = job->conf_directory;
    for (size_t i = 0; i < names->count && !libraries.count; i++)
        if (job->libraries.count || rule_file_in(job->vm, job->rules_home, names->items[i]))
            vector_push(job->vm, &libraries, job->rules_home);
    add_words(job->vm, &libraries, job->libraries.items, job->libraries.count);
    job->libraries = libraries;
}

void apply_conf(Job *job, const JobCommand *command, const Options *options) {
    AstlVm *vm = job->vm;
    if (command->reads_no_conf || is_set(option_named(options, NO_CONFIG)) ||
        !(job->conf_directory = find_conf(vm)))
        return;
    const Words *values = read_conf(vm, job->conf_directory);
    for (const ConfKey *key = conf_keys; key->name; key++, values++) {
        const Option *option = option_of(vm, options, key);
        if (!option || !values->count || is_settled(job, options, key) ||
            (command->ignored_keys && is_name_among(key->name, command->ignored_keys)))
            continue;
        set_from(job, option, key, values);
        if (key->kind == RULES_KEY)
            move_rules_home(job, values);
    }
}
