/* `astl dump`: what rules see of a source, and what a machine does. */
#include "language/tree/dump.h"

#include "cli/project/database.h"
#include "cli/reports/picture.h"
#include "flow/numbering.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Request {
    const char *out, *function;
    const char *path;
    int line; /* 0 for all */
} Request;

/* A file's own name may end in a colon and digits. A column, as in a warning, is passed over. */
static void read_place(Job *job, const char *word, Request *request) {
    char *path = arena_text(job->vm, lasting_arena(job->vm), word);
    for (int numbers = 0; numbers < 2 && access(path, F_OK) != 0; numbers++) {
        char *colon = strrchr(path, ':');
        if (!colon || colon[1 + strspn(colon + 1, "0123456789")])
            break;
        size_t line = positive_number(job, "FILE:LINE", colon + 1);
        request->line = line < INT_MAX ? (int)line : INT_MAX;
        *colon = '\0';
    }
    request->path = path;
}

static const Compilation *find_compilation(Job *job, const char *path) {
    AstlVm *vm = job->vm;
    if (job->build_directory && job->flags.count)
        fail(vm, "'astl dump' takes either '-p BUILD_DIR' or '-- FLAGS'");
    if (job->build_directory)
        read_database(job, job->build_directory);
    else
        add_compilation(job, NULL, path, &job->flags);
    for (size_t i = 0; i < job->compilations.count; i++) {
        const Compilation *entry = &job->compilations.items[i];
        const char *source =
            path_from(vm, entry->directory ? entry->directory : ".", entry->source);
        if (!job->build_directory || strcmp(real_path(vm, source), real_path(vm, path)) == 0)
            return entry;
    }
    fail(vm, "the build in '%s' does not compile '%s'", job->build_directory, path);
}

/* The unit goes into the job's own machine, since no rule runs. */
static Tree *read_source(Job *job, Request *request) {
    AstlVm *vm = job->vm;
    if (job->operands.count != 2)
        fail(vm, "'astl dump %s' needs one FILE or FILE:LINE", job->operands.items[0]);
    read_place(job, job->operands.items[1], request);
    const Compilation *compilation = find_compilation(job, request->path);
    const char *unit = path_from(vm, job->scratch, "unit");
    Buffer problem = {0}, bytes = {0};
    if (!compile_unit(vm, compilation, unit, &problem)) {
        (void)fprintf(stderr, "%s\n", problem.items);
        fail(vm, "'%s' does not compile", request->path);
    }
    if (!read_whole_file(vm, unit, &bytes))
        fail(vm, "cannot read '%s'", unit);
    Tree *root = read_unit(vm, (Bytes){bytes.items, bytes.count}, unit, &problem);
    if (!root)
        fail(vm, "%s", problem.items);
    request->path = real_path(vm, request->path);
    return root;
}

static bool is_in_file(AstlVm *vm, const Tree *tree, const Request *request) {
    AstlSiteInfo site = site_of(vm, tree);
    return site.file && !site.in_system_header &&
           strcmp(real_path(vm, site.file), request->path) == 0;
}

static bool has_definition_name(const Tree *item, const char *name) {
    return has_name(item, "function_definition") &&
           strcmp(item->children[0]->children[0]->name->bytes, name) == 0;
}

static bool is_at_line(AstlVm *vm, const Tree *tree, const void *data) {
    const Request *request = data;
    return site_of(vm, tree).caret.line == request->line && is_in_file(vm, tree, request);
}

static void dump_trees(Job *job, Request *request) {
    AstlVm *vm = job->vm;
    if (request->out)
        fail(vm, "'--out' is for pictures; a tree goes to standard output");
    Tree *root = read_source(job, request);
    size_t count = 0;
    for (size_t i = 0; i < root->arity; i++) {
        Tree *item = root->children[i];
        if (request->function && !has_definition_name(item, request->function))
            continue;
        if (request->line) {
            count += dump_trees_at(vm, item, is_at_line, request, stdout);
        } else if (request->function || is_in_file(vm, item, request)) {
            dump_tree(vm, item, stdout);
            count++;
        }
    }
    if (!count && request->line)
        fail(vm, "no node of the tree has its caret on line %d", request->line);
    if (!count && request->function)
        fail(vm, "the unit defines no function '%s'", request->function);
}

static bool holds_line(AstlVm *vm, const AstlFunction *function, const Request *request) {
    const Tree *definition = function->definition;
    const Tree *body = definition->arity ? definition->children[definition->arity - 1] : definition;
    return site_of(vm, definition).caret.line <= request->line &&
           request->line <= site_of(vm, body).last.line;
}

static _Noreturn void fail_without(AstlVm *vm, const char *what, const char *name,
                                   const Words *names) {
    const char *nearest = astl_nearest(name, names->items, names->count);
    fail(vm, "there is no %s '%s'%s", what, name,
         nearest ? formatted(vm, "; did you mean '%s'?", nearest) : "");
}

static void dump_graphs(Job *job, Request *request) {
    AstlVm *vm = job->vm;
    link_graph(vm, read_source(job, request));
    Picture picture = start_picture(job);
    Words others = {0};
    for (size_t i = 0; i < vm->graphs->linked.count; i++) {
        const AstlFunction *function = vm->graphs->linked.items[i];
        bool is_wanted = request->function ? strcmp(function_name(function), request->function) == 0
                                           : is_in_file(vm, function->definition, request);
        if (is_wanted && (!request->line || holds_line(vm, function, request)))
            draw_function(&picture, vm, function);
        else
            vector_push(vm, &others, function_name(function));
    }
    if (others.count < vm->graphs->linked.count)
        finish_picture(&picture, request->out);
    else if (request->line)
        fail(vm, "no function with a flow graph holds line %d", request->line);
    else if (request->function)
        fail_without(vm, "flow graph of a function", request->function, &others);
    else
        fail(vm, "'%s' has no function with a flow graph", job->operands.items[1]);
}

static void dump_machines(Job *job, Request *request) {
    AstlVm *vm = job->vm;
    if (!job->rules.count || job->operands.count > 2 || request->function)
        fail(vm, "'astl dump machine' needs '--rules LIST', and at most one machine's name");
    const char *name = job->operands.count > 1 ? job->operands.items[1] : NULL;
    AstlVm *rules = open_rules(job, (AstlHost){0});
    Definitions all = read_definitions(job, rules);
    Picture picture = start_picture(job);
    Words others = {0};
    bool is_drawn = false;
    for (size_t i = 0; i < all.count; i++) {
        const Syntax *syntax = all.items[i].syntax;
        if (syntax->kind != SYNTAX_MACHINE || syntax->flag)
            continue;
        vector_push(vm, &others, syntax->name->bytes);
        if (!name || strcmp(name, syntax->name->bytes) == 0) {
            draw_machine(&picture, &all, &all.items[i]);
            is_drawn = true;
        }
    }
    close_rules(job, rules);
    if (is_drawn)
        finish_picture(&picture, request->out);
    else if (name)
        fail_without(vm, "state machine", name, &others);
    else
        fail(vm, "the rules have no state machine that runs");
}

static int dump(Job *job, void *data) {
    const char *what = job->operands.count ? job->operands.items[0] : "";
    if (strcmp(what, "tree") == 0)
        dump_trees(job, data);
    else if (strcmp(what, "graph") == 0)
        dump_graphs(job, data);
    else if (strcmp(what, "machine") == 0)
        dump_machines(job, data);
    else
        fail(job->vm, "'astl dump' needs 'tree', 'graph' or 'machine' first");
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(job->vm, "cannot write to standard output");
    return EXIT_SUCCESS;
}

static int start(int count, char **words) {
    Request request = {0};
    const Option options[] = {
        {"--out", .value = &request.out}, {"--function", .value = &request.function}, {0}};
    return run_job(&(JobCommand){.name = "dump",
                                 .options = options,
                                 .run = dump,
                                 .data = &request,
                                 .rules_are_optional = true,
                                 .takes_own_operands = true},
                   count, words);
}

const Command dump_command = {
    .name = "dump",
    .operands = "(tree | graph) FILE[:LINE] [-- FLAGS] | machine [NAME] --rules LIST",
    .summary = "Show the tree at a line, or draw a flow graph or a state machine.",
    .details = "Options:\n"
               "  --function NAME        Only this function\n"
               "  --out FILE             Have Graphviz draw it: FILE.svg, FILE.png, FILE.pdf, ...\n"
               "                         Without this, a picture is printed as DOT\n"
               "  -p BUILD_DIR           Take the file's flags from its compile_commands.json\n"
               "  --rules A,B            The rule files that hold the machine\n"
               "  --path DIR,...         More directories of rule files\n" CONF_HELP "\n"
               "Examples:\n"
               "  astl dump tree queue.c:41 -- -Iinclude\n"
               "  astl dump graph queue.c --function queue_pop --out pop.svg\n"
               "  astl dump machine --rules cursor.ast --out cursor.png\n",
    .run = start,
};
