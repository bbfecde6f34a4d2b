/* `astl list`: the findings that rule files can raise, and what their `finding` clauses say. */
#include "language/runtime/list.h"
#include "cli/project/definitions.h"
#include "language/runtime/dict.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

typedef struct Check {
    const char *id, *file;
    int line;
    const char *heading;       /* the rule file that users load for it */
    const char *cwe, *summary; /* "" for none */
    const char *details;       /* the clause's other keys, a line each */
} Check;

typedef struct Catalog {
    Job *job;
    VECTOR(Check) checks;
    Map default_files; /* by symbol */

    /* Of the rules being read. */
    AstlVm *rules;
    Definition current;
} Catalog;

static const Check *find_check(const Catalog *catalog, const char *id) {
    for (size_t i = 0; i < catalog->checks.count; i++)
        if (strcmp(catalog->checks.items[i].id, id) == 0)
            return &catalog->checks.items[i];
    return NULL;
}

/* Converting a function would run it. */
static const char *text_of(const Catalog *catalog, Value value) {
    if (value.type != TYPE_STRING && value.type != TYPE_INTEGER && value.type != TYPE_BOOLEAN)
        return type_phrase(value.type);
    return value.type == TYPE_STRING
               ? formatted(catalog->job->vm, "%s", value.string->bytes)
               : formatted(catalog->job->vm, "%lld", (long long)value.integer);
}

static void describe(const Catalog *catalog, Check *check) {
    AstlVm *vm = catalog->job->vm, *rules = catalog->rules;
    const Value *clause = dict_find(rules->program.descriptions, symbol(rules, check->id));
    List *keys = clause ? dict_keys(rules, clause->dict) : NULL;
    for (size_t i = 0; keys && i < keys->count; i++) {
        const String *key = keys->items[i].string;
        const char *text = text_of(catalog, *dict_find(clause->dict, key));
        if (strcmp(key->bytes, "cwe") == 0)
            check->cwe = formatted(vm, "CWE-%s", text);
        else if (strcmp(key->bytes, "summary") == 0)
            check->summary = text;
        else
            check->details = formatted(vm, "%s    %s: %s\n", check->details, key->bytes, text);
    }
    drop(rules, keys);
}

static const char *shown_path(Job *job, const RuleFile *file) {
    return symbol(job->vm, file->is_shipped ? base_name(file->path) : file->path)->bytes;
}

/* A file is loaded before its imports. */
static const RuleFile *loaded_for(const AstlVm *rules, const RuleFile *file) {
    while (file->number > 0 && is_shipped_library(file))
        file = rules->program.files.items[file->number - 1];
    return file;
}

static void add_check(Catalog *catalog, const char *id, const Syntax *where) {
    if (!id || find_check(catalog, id))
        return;
    const RuleFile *file = catalog->current.file;
    Check check = {.id = id,
                   .file = shown_path(catalog->job, file),
                   .line = place_of((Position){file, where->offset}).line,
                   .heading = shown_path(catalog->job, loaded_for(catalog->rules, file)),
                   .cwe = "",
                   .summary = "",
                   .details = ""};
    describe(catalog, &check);
    vector_push(catalog->job->vm, &catalog->checks, check);
}

static void add_named_id(const Syntax *call, void *data) {
    const char *name = called_name(call);
    if (strcmp(name, "warning") == 0 || strcmp(name, "error") == 0)
        add_check(data, literal_text(call->second), call);
}

static void add_machine_id(const Syntax *call, void *data) {
    Catalog *catalog = data;
    if (strcmp(called_name(call), "err") == 0)
        add_check(catalog, catalog->current.syntax->name->bytes, catalog->current.syntax);
}

/* The ids that no clause describes, as far as the text shows them. */
static void add_used_ids(Catalog *catalog, const Definitions *all) {
    const Syntax *syntax = catalog->current.syntax;
    visit_calls(syntax, add_named_id, catalog);
    Definitions members = {0};
    if (syntax->kind == SYNTAX_MACHINE && !syntax->flag)
        add_members(catalog->job, all, catalog->current, &members);
    for (size_t i = 0; i < members.count; i++)
        visit_calls(members.items[i].syntax, add_machine_id, catalog);
    if (syntax->kind == SYNTAX_RULE_SET && syntax->token == TOKEN_TRANSFORMATION && !syntax->name)
        for (const Syntax *rule = syntax->first; rule; rule = rule->next)
            add_check(catalog, rule->name ? rule->name->bytes : "rewrite", rule);
}

static bool evaluate_clauses(AstlVm *rules) {
    GUARD(rules, false);
    run_initializers(rules);
    return true;
}

static void read_rules(Catalog *catalog) {
    Job *job = catalog->job;
    catalog->rules = open_rules(job, (AstlHost){0});
    if (!evaluate_clauses(catalog->rules)) {
        astl_print_error(catalog->rules, stderr);
        astl_close(catalog->rules);
        exit_rules(job->vm, EXIT_TROUBLE);
    }
    Definitions all = read_definitions(job, catalog->rules);
    for (size_t i = 0; i < all.count; i++) {
        catalog->current = all.items[i];
        if (all.items[i].syntax->kind == SYNTAX_FINDING)
            add_check(catalog, all.items[i].syntax->name->bytes, all.items[i].syntax);
    }
    for (size_t i = 0; i < all.count; i++) {
        catalog->current = all.items[i];
        add_used_ids(catalog, &all);
    }
    close_rules(job, catalog->rules);
}

static void read_shipped_file(Catalog *catalog, const char *path) {
    catalog->job->rules.count = 0;
    vector_push(catalog->job->vm, &catalog->job->rules, path);
    read_rules(catalog);
}

/* Each is loaded alone, as users do. */
static void read_shipped_rules(Catalog *catalog) {
    AstlVm *vm = catalog->job->vm;
    if (!vm->host.shipped_rules)
        fail(vm, "the shipped rules were not found");
    read_shipped_file(catalog, path_from(vm, vm->host.shipped_rules, "default.ast"));
    for (size_t i = 0; i < catalog->checks.count; i++)
        map_add(vm, &catalog->default_files, KEY(catalog->checks.items[i].heading), 0);
    Words names = list_directory(vm, vm->host.shipped_rules);
    for (size_t i = 0; i < names.count; i++)
        if (names.items[i][0] != '.' && strcmp(suffix_of(names.items[i]), ".ast") == 0)
            read_shipped_file(catalog, path_from(vm, vm->host.shipped_rules, names.items[i]));
}

static void print_row(const Check *check, int width) {
    if (*check->summary)
        (void)printf("  %-*s  %-8s  %s\n", width, check->id, check->cwe, check->summary);
    else
        (void)printf("  %-*s%s\n", *check->cwe ? width + 2 : 0, check->id, check->cwe);
}

static void print_table(const Catalog *catalog) {
    const Check *checks = catalog->checks.items;
    size_t width = 0, count = catalog->checks.count;
    for (size_t i = 0; i < count; i++)
        width = strlen(checks[i].id) > width ? strlen(checks[i].id) : width;
    Map printed = {0};
    for (size_t i = 0; i < count; i++) {
        const char *file = checks[i].heading;
        if (!map_add(catalog->job->vm, &printed, KEY(file), 0))
            continue;
        (void)printf("%s%s\n", file,
                     map_get(&catalog->default_files, KEY(file), 0) ? " (in default.ast)" : "");
        for (size_t k = i; k < count; k++)
            if (checks[k].heading == file)
                print_row(&checks[k], (int)width);
    }
}

static void print_check(const Catalog *catalog, const char *id) {
    AstlVm *vm = catalog->job->vm;
    const Check *check = find_check(catalog, id);
    if (!check) {
        Words ids = {0};
        for (size_t i = 0; i < catalog->checks.count; i++)
            vector_push(vm, &ids, catalog->checks.items[i].id);
        const char *nearest = astl_nearest(id, ids.items, ids.count);
        fail(vm, "no finding has the id '%s'%s", id,
             nearest ? formatted(vm, "; did you mean '%s'?", nearest) : "");
    }
    (void)printf("%s (%s:%d%s%s)\n", check->id, check->file, check->line, *check->cwe ? ", " : "",
                 check->cwe);
    if (*check->summary)
        (void)printf("    %s\n", check->summary);
    (void)fputs(check->details, stdout);
}

static int list(Job *job, void *data) {
    (void)data;
    Catalog catalog = {.job = job};
    if (job->rules.count)
        read_rules(&catalog);
    else
        read_shipped_rules(&catalog);
    if (!job->operands.count)
        print_table(&catalog);
    for (size_t i = 0; i < job->operands.count; i++)
        print_check(&catalog, job->operands.items[i]);
    return EXIT_SUCCESS;
}

static int start(int count, char **words) {
    return run_job(
        &(JobCommand){
            .name = "list", .run = list, .rules_are_optional = true, .takes_own_operands = true},
        count, words);
}

const Command list_command = {
    .name = "list",
    .operands = "[--rules LIST] [ID...]",
    .summary = "Describe the findings that the rules can raise.",
    .details =
        "Options:\n"
        "  --rules A,B            Rule files; all shipped ones by default\n"
        "  --path DIR,...         More directories of rule files\n" SANDBOX_HELP CONF_HELP "\n"
        "Examples:\n"
        "  astl list\n"
        "  astl list lock-held\n"
        "  astl list --rules team.ast\n",
    .run = start,
};
