#include "options.h"

#include "base/launch.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* What an argument acts on. */
typedef struct Setting {
    Options *options;
    AstlVm *vm;
    const char *value;
} Setting;

static char message[1024];

__attribute__((format(printf, 1, 2))) static const char *complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return message;
}

static const char *append(StringList *list, const char *text) {
    const char **items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items)
        return "out of memory";
    list->items = items;
    items[list->count] = strdup(text);
    return items[list->count++] ? NULL : "out of memory";
}

static const char *add_rules(Setting s) {
    return append(&s.options->rules, s.value);
}

static const char *add_argument(Setting s) {
    return append(&s.options->arguments, s.value);
}

static const char *add_path(Setting s) {
    astl_add_library(s.vm, s.value);
    return NULL;
}

static const char *disable(Setting s) {
    astl_set_policy(s.vm, s.value, ASTL_DISABLE);
    return NULL;
}

static const char *make_error(Setting s) {
    astl_set_policy(s.vm, s.value, ASTL_MAKE_ERROR);
    return NULL;
}

static const char *keep_warning(Setting s) {
    astl_set_policy(s.vm, s.value, ASTL_KEEP_WARNING);
    return NULL;
}

static const char *exclude(Setting s) {
    astl_exclude(s.vm, s.value);
    return NULL;
}

static const char *set_budget(Setting s) {
    char *end = NULL;
    unsigned long long steps = strtoull(s.value, &end, 10);
    if (s.value[0] < '1' || s.value[0] > '9' || *end)
        return complain("'-fplugin-arg-astl-budget' takes a number of steps above 0, not '%s'",
                        s.value);
    astl_set_budget(s.vm, steps);
    return NULL;
}

static const char *keep_stats(Setting s) {
    astl_keep_stats(s.vm);
    return NULL;
}

static const char *dump(Setting s) {
    if (strcmp(s.value, "tree") == 0)
        s.options->dump_tree = true;
    else if (strcmp(s.value, "graph") == 0)
        s.options->dump_graph = true;
    else
        return complain("'-fplugin-arg-astl-dump' takes 'tree' or 'graph', not '%s'", s.value);
    return NULL;
}

static const char *write_unit(Setting s) {
    return append(&s.options->units, s.value);
}

static const char *write_sarif(Setting s) {
    astl_record(s.vm);
    return append(&s.options->results, s.value);
}

/* The other values are for launchers.cc. */
static const char *launch(Setting s) {
    if (strncmp(s.value, LAUNCH_RELAY, strlen(LAUNCH_RELAY)) == 0)
        s.options->relays_results = true;
    return NULL;
}

static const char *add_baseline(Setting s) {
    return append(&s.options->baselines, s.value);
}

static const char *add_summaries(Setting s) {
    return append(&s.options->summaries, s.value);
}

/* Only `astl learn` passes this. */
static const char *write_unit_to_learn(Setting s) {
    s.options->is_learning = true;
    return write_unit(s);
}

static const char *set_sandbox(Setting s) {
    astl_set_sandbox(s.vm);
    return NULL;
}

static const char *trace(Setting s) {
    astl_trace(s.vm, s.value);
    return NULL;
}

static const char *be_quiet(Setting s) {
    s.options->is_quiet = true;
    return NULL;
}

static const char *make_mutants(Setting s) {
    s.options->makes_mutants = true;
    astl_make_mutants(s.vm, s.value);
    return NULL;
}

typedef enum Shape {
    FLAG, /* takes no value */
    WORD, /* one value, not empty */
    LIST, /* values between commas, applied one by one */
    TEXT  /* one value, which may be empty */
} Shape;

static const struct Option {
    const char *key;
    Shape shape;
    const char *placeholder;
    const char *(*apply)(Setting);
} OPTIONS[] = {
    {"rules", LIST, "FILE,...", add_rules},     {"path", WORD, "DIR", add_path},
    {"disable", LIST, "ID,...", disable},       {"error", LIST, "ID,...", make_error},
    {"no-error", LIST, "ID,...", keep_warning}, {"exclude", LIST, "GLOB,...", exclude},
    {"arg", TEXT, "TEXT", add_argument},        {"dump", LIST, "tree|graph", dump},
    {"unit", WORD, "PATH", write_unit},         {"mutants", WORD, "DIR", make_mutants},
    {"budget", WORD, "N", set_budget},          {"stats", FLAG, "", keep_stats},
    {"sarif", WORD, "PATH", write_sarif},       {"baseline", WORD, "FILE", add_baseline},
    {"sandbox", FLAG, "", set_sandbox},         {"quiet", FLAG, "", be_quiet},
    {"launch", WORD, "STEP", launch},           {"trace", WORD, "FILE:LINE", trace},
    {"summaries", WORD, "FILE", add_summaries}, {"learn", WORD, "PATH", write_unit_to_learn},
};

const char *options_help(void) {
    static char help[512];
    size_t used = (size_t)snprintf(help, sizeof help, "-fplugin-arg-astl- takes");
    for (size_t i = 0; i < COUNT(OPTIONS) && used < sizeof help; i++)
        used += (size_t)snprintf(help + used, sizeof help - used, " %s%s%s", OPTIONS[i].key,
                                 OPTIONS[i].shape == FLAG ? "" : "=", OPTIONS[i].placeholder);
    return help;
}

static const char *unknown(const char *key) {
    const char *keys[COUNT(OPTIONS)];
    for (size_t i = 0; i < COUNT(OPTIONS); i++)
        keys[i] = OPTIONS[i].key;
    const char *nearest = astl_nearest(key, keys, COUNT(OPTIONS));
    if (!nearest)
        return complain("unknown argument '-fplugin-arg-astl-%s'; %s", key, options_help());
    return complain("unknown argument '-fplugin-arg-astl-%s'; did you mean '-fplugin-arg-astl-%s'?",
                    key, nearest);
}

static const char *apply_each(const struct Option *option, Setting setting) {
    char *items = strdup(setting.value);
    if (!items)
        return "out of memory";
    const char *problem = NULL;
    char *rest = NULL;
    for (setting.value = strtok_r(items, ",", &rest); setting.value && !problem;
         setting.value = strtok_r(NULL, ",", &rest))
        problem = option->apply(setting);
    free(items);
    return problem;
}

static bool lacks_value(Shape shape, const char *value) {
    if (shape == FLAG || !value)
        return shape != FLAG;
    return shape != TEXT && value[shape == LIST ? strspn(value, ",") : 0] == '\0';
}

const char *options_apply(Options *options, AstlVm *vm, const char *key, const char *value) {
    for (const struct Option *option = OPTIONS; option < OPTIONS + COUNT(OPTIONS); option++) {
        if (strcmp(key, option->key) != 0)
            continue;
        if (option->shape == FLAG && value)
            return complain("'-fplugin-arg-astl-%s' takes no value", key);
        if (lacks_value(option->shape, value))
            return complain("'-fplugin-arg-astl-%s' needs a value: %s=%s", key, key,
                            option->placeholder);
        Setting setting = {options, vm, value};
        return option->shape == LIST ? apply_each(option, setting) : option->apply(setting);
    }
    return unknown(key);
}

static void free_list(StringList *list) {
    for (size_t i = 0; i < list->count; i++)
        free((void *)list->items[i]);
    free(list->items);
}

void options_free(Options *options) {
    free_list(&options->rules);
    free_list(&options->units);
    free_list(&options->results);
    free_list(&options->baselines);
    free_list(&options->summaries);
    free_list(&options->arguments);
    *options = (Options){0};
}
