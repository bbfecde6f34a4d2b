#include "cli/learn/project.h"

#include "cli/learn/pairs.h"
#include "cli/learn/schedule.h"
#include "cli/learn/targets.h"
#include "cli/learn/units.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

Symbol *symbol_named(Project *project, const char *name) {
    AstlVm *vm = project->vm;
    name = symbol(vm, name)->bytes;
    Symbol *known = map_get(&project->symbols_by_name, KEY(name), 0);
    if (!known) {
        known = ARENA_NEW(vm, lasting_arena(vm), Symbol);
        known->name = name;
        map_put(vm, &project->symbols_by_name, KEY(name), 0, known);
        vector_push(vm, &project->symbols, known);
    }
    return known;
}

/* Units may declare a function differently. The choice must not depend on their order. */
static void add_callee(Project *project, const Words *fields, const char *line) {
    enum { NAME = 1, FLAGS, CALLS, DECLARATION };
    Symbol *callee = symbol_named(project, fields->items[NAME]);
    unsigned flags = (unsigned)strtoul(fields->items[FLAGS], NULL, 10);
    for (int i = 0; i < DECLARATION; i++)
        line = strchr(line, '\t') + 1;
    bool is_better = (flags & IS_RECORDED) != (callee->flags & IS_RECORDED)
                         ? flags & IS_RECORDED
                         : !callee->declaration || strcmp(line, callee->declaration) < 0;
    if (is_better)
        callee->declaration = symbol(project->vm, line)->bytes;
    callee->flags |= flags;
    callee->calls += strtoul(fields->items[CALLS], NULL, 10);
}

static bool has_linkage(const Node *node, const char *linkage) {
    return strcmp(node->linkage, linkage) == 0;
}

static bool has_same_body(const Node *left, const Node *right) {
    return left->digest == right->digest && left->callees == right->callees;
}

/* Which definition a caller is linked with, we do not know. */
static void add_rival(Project *project, Symbol *shared, Node *rival) {
    AstlVm *vm = project->vm;
    Node *choice = shared->definition;
    if (has_same_body(choice, rival))
        return;
    if (choice->callees) {
        Node *first = choice;
        shared->definition = choice = arena_copy(vm, lasting_arena(vm), first, sizeof *first);
        choice->callees = NULL;
        choice->digest = "";
        choice->is_linked = true;
        vector_push(vm, &choice->links, (Link){shared, first});
    }
    for (size_t i = 0; i < choice->links.count; i++)
        if (has_same_body(choice->links.items[i].node, rival))
            return;
    vector_push(vm, &choice->links, (Link){shared, rival});
}

static void add_function_node(Project *project, const Sketch *sketch, const char *const *field) {
    AstlVm *vm = project->vm;
    Node *node = ARENA_NEW(vm, lasting_arena(vm), Node);
    *node = (Node){.name = field[FUNCTION_NAME],
                   .shown_name = field[FUNCTION_SHOWN_NAME],
                   .file = field[FUNCTION_FILE],
                   .result_type = field[FUNCTION_RESULT],
                   .linkage = field[FUNCTION_LINKAGE],
                   .digest = field[FUNCTION_DIGEST],
                   .callees = field[FUNCTION_CALLEES],
                   .sketch = sketch,
                   .offset = strtoul(field[FUNCTION_OFFSET], NULL, 10),
                   .length = strtoul(field[FUNCTION_LENGTH], NULL, 10)};
    if (!has_linkage(node, "inline"))
        map_put(vm, &project->own_definitions, KEY(sketch), KEY(node->name), node);
    if (strstr(node->callees, POINTER_MARK))
        vector_push(vm, &project->pointer_callers, node);
    if (has_linkage(node, "static"))
        return;
    Symbol *shared = symbol_named(project, node->name);
    if (!shared->definition ||
        (has_linkage(node, "inline") && strcmp(node->digest, shared->definition->digest) < 0))
        shared->definition = node;
    else if (!has_linkage(node, "inline"))
        add_rival(project, shared, node);
}

static void read_line(Project *project, Sketch *sketch, const char *line) {
    Words fields = split_fields(project->vm, line, '\t');
    const char *kind = fields.items[0];
    if (strcmp(kind, UNIT_LINE) == 0)
        sketch->target = (AstlTarget){(uint8_t)strtoul(fields.items[1], NULL, 10),
                                      (uint8_t)strtoul(fields.items[2], NULL, 10), true};
    else if (strcmp(kind, FUNCTION_LINE) == 0)
        add_function_node(project, sketch, fields.items);
    else if (strcmp(kind, CALLEE_LINE) == 0)
        add_callee(project, &fields, line);
    else if (strcmp(kind, STORE_LINE) == 0)
        add_store(project, sketch, fields.items[1], fields.items[2]);
    else
        add_use(project, &fields);
    vector_free(project->vm, &fields);
}

/* The index ends at an empty line. The cache has checked the file's digest. */
static void read_index(Project *project, const char *path) {
    AstlVm *vm = project->vm;
    Buffer bytes = {0};
    if (!read_whole_file(vm, path, &bytes))
        fail(vm, "cannot read '%s': %s", path, strerror(errno));
    Sketch *sketch = ARENA_NEW(vm, lasting_arena(vm), Sketch);
    sketch->path = path;
    char *line = bytes.items;
    for (char *end; (end = strchr(line, '\n')) && end != line; line = end + 1) {
        *end = '\0';
        read_line(project, sketch, line);
    }
    sketch->bodies = (size_t)(line + 1 - bytes.items);
    project->sketch_count++;
    vector_free(vm, &bytes);
}

bool is_recorded(Link link) {
    return link.symbol && (link.symbol->flags & IS_RECORDED ||
                           (link.symbol->flags & IS_RECORDED_WITHOUT_BODY && !link.node));
}

Link link_to(Project *project, const Sketch *sketch, const char *name) {
    name = symbol(project->vm, name)->bytes;
    const Symbol *known = map_get(&project->symbols_by_name, KEY(name), 0);
    if (known && known->flags & (IS_RECORDED | OVERRIDES_BODY))
        return (Link){known, NULL};
    Node *own = map_get(&project->own_definitions, KEY(sketch), KEY(name));
    return (Link){known, own || !known ? own : known->definition};
}

void link_node(Project *project, Node *node) {
    AstlVm *vm = project->vm;
    if (node->is_linked)
        return;
    node->is_linked = true;
    Words names = split_fields(vm, node->callees, ' ');
    for (size_t i = 0; *node->callees && i < names.count; i++) {
        const char *name = names.items[i];
        Link link = strchr(name, ',') ? (Link){NULL, pointer_node(project, node->sketch, name)}
                                      : link_to(project, node->sketch, name);
        vector_push(vm, &node->links, link);
    }
    vector_free(vm, &names);
}

static int compare_symbols(const void *left, const void *right) {
    return strcmp((*(const Symbol *const *)left)->name, (*(const Symbol *const *)right)->name);
}

/* A caller always has the body of an inline function. */
static void choose_exported(Project *project) {
    for (size_t i = 0; i < project->symbols.count; i++) {
        const Symbol *known = project->symbols.items[i];
        Node *node = known->definition;
        if (node && !node->callees && (node->links.count > MOST_TARGETS || !known->declaration))
            node->links.count = 0;
        if (node && has_linkage(node, "external"))
            vector_push(project->vm, &project->exported, node);
    }
}

bool is_sketched(const Piece *unit) {
    return !unit->problem && !has_failed(&unit->result);
}

static int compare_units(const void *left, const void *right) {
    const Piece *a = *(const Piece *const *)left, *b = *(const Piece *const *)right;
    int order = strcmp(a->source, b->source);
    return order ? order : (a->inputs > b->inputs) - (a->inputs < b->inputs);
}

/* Where units define the same name, their order shows in the summaries. So it must not be that of
   the command line or the database. */
static void read_indexes(Project *project) {
    AstlVm *vm = project->vm;
    Pieces sorted = {0};
    for (size_t i = 0; i < project->units.count; i++)
        if (is_sketched(project->units.items[i]))
            vector_push(vm, &sorted, project->units.items[i]);
    if (sorted.count)
        qsort(sorted.items, sorted.count, sizeof(Piece *), compare_units);
    for (size_t i = 0; i < sorted.count; i++)
        read_index(project, product_of(vm, sorted.items[i], SKETCH_SUFFIX));
    vector_free(vm, &sorted);
}

void learn_project(Project *project, Runs *runs) {
    AstlVm *vm = runs->job->vm;
    *project = (Project){.runs = runs, .vm = vm, .units = sketch_units(runs)};
    read_indexes(project);
    if (project->symbols.count)
        qsort(project->symbols.items, project->symbols.count, sizeof(Symbol *), compare_symbols);
    infer_pairs(project);
    choose_exported(project);
    summarise_project(project);
}
