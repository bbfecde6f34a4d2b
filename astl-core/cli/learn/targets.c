/* A pointer is *open* if it may hold a function that we do not know, as when a library lets its
 * users set it. An open member of a struct is some callback, and could do anything. An open global
 * is a hook, such as for allocating, and its replacement must behave as the known functions do. */
#include "cli/learn/targets.h"

#include "flow/summaries/body.h"
#include "flow/summaries/declarations.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

typedef struct Store {
    const struct Store *next;
    const Sketch *sketch;
    const char *target;
} Store;

typedef struct Targets {
    Links links;
    bool is_open;
    Map visited;
} Targets;

void add_store(Project *project, const Sketch *sketch, const char *place, const char *target) {
    AstlVm *vm = project->vm;
    Store store = {map_get(&project->stores, KEY(place), 0), sketch, target};
    map_put(vm, &project->stores, KEY(place), 0,
            arena_copy(vm, lasting_arena(vm), &store, sizeof store));
}

static bool is_same_function(Link left, Link right) {
    return left.node && right.node && left.node->callees && right.node->callees
               ? left.node->digest == right.node->digest &&
                     left.node->callees == right.node->callees
               : left.node == right.node && left.symbol == right.symbol;
}

/* A function that calls through the same pointer only adds to another target, as for debugging. */
static bool is_decorator(Link link, const char *general) {
    const char *found =
        link.node && link.node->callees && *general ? strstr(link.node->callees, general) : NULL;
    return found && strchr(" ", found[strlen(general)]);
}

/* Code outside the project may call an external function with anything. */
static bool is_external_parameter(const char *place) {
    return strchr(place, '#') && !strchr(place, ':');
}

static void find_targets(Project *project, Targets *targets, const char *place,
                         const char *general) {
    if (!map_add(project->vm, &targets->visited, KEY(place), 0))
        return;
    targets->is_open |= is_external_parameter(place);
    for (const Store *store = map_get(&project->stores, KEY(place), 0);
         store && targets->links.count <= MOST_TARGETS; store = store->next) {
        if (store->target[0] == POINTER_MARK[0]) {
            find_targets(project, targets, store->target, general);
            continue;
        }
        Link link = link_to(project, store->sketch, store->target);
        bool is_known = link.symbol && link.symbol->declaration, is_new = is_known;
        targets->is_open |= !is_known;
        for (size_t i = 0; is_new && i < targets->links.count; i++)
            is_new = !is_same_function(link, targets->links.items[i]);
        if (is_new && !is_decorator(link, general))
            vector_push(project->vm, &targets->links, link);
    }
}

static int compare_links(const void *left, const void *right) {
    const Link *a = left, *b = right;
    int order = strcmp(a->symbol->name, b->symbol->name);
    return order || !a->node || !b->node ? order : strcmp(a->node->digest, b->node->digest);
}

static bool are_all_recorded(const Links *links) {
    for (size_t i = 0; i < links->count; i++)
        if (!is_recorded(links->items[i]))
            return false;
    return true;
}

/* The result's type is the last field before the parameters'. */
static const char *result_type_of(AstlVm *vm, const Symbol *function) {
    Words fields = split_fields(vm, function->declaration, '\t');
    const char *type = fields.items[DECLARED_RESULT];
    vector_free(vm, &fields);
    return type;
}

static void link_pointer(Project *project, Node *node, const char *exact, const char *general) {
    AstlVm *vm = project->vm;
    Targets targets = {0};
    if (*exact)
        find_targets(project, &targets, exact, general);
    if (*general && !targets.links.count)
        find_targets(project, &targets, general, general);
    map_free(vm, &targets.visited);
    node->is_open = targets.is_open;
    node->is_hook = *exact && !strchr(exact, '[');
    node->is_unset = node->is_hook && !*general && !targets.links.count;
    if (targets.links.count == 0 || targets.links.count > MOST_TARGETS ||
        (targets.is_open && !*exact && !are_all_recorded(&targets.links)))
        return;
    qsort(targets.links.items, targets.links.count, sizeof(Link), compare_links);
    node->links = targets.links;
    node->result_type = result_type_of(vm, node->links.items[0].symbol);
    vector_push(vm, &project->exported, node);
}

/* "threads.lock" for `*queue.c:threads=.lock`, and "Pool::put" for `*virtual:Pool::put/1f2e`. */
static const char *shown_name_of(AstlVm *vm, const char *name) {
    const char *colon = strchr(name, ':');
    Buffer shown = {0};
    buffer_add_text(vm, &shown, "");
    for (const char *at = colon && colon[1] != ':' ? colon + 1 : name + 1; *at && *at != '/'; at++)
        if (*at != '=')
            buffer_add_char(vm, &shown, *at);
    return intern_buffer(vm, &shown);
}

Node *pointer_node(Project *project, const Sketch *sketch, const char *names) {
    AstlVm *vm = project->vm;
    Words parts = split_fields(vm, names, ',');
    const char *exact = parts.items[0], *general = parts.items[1], *name = *exact ? exact : general;
    vector_free(vm, &parts);
    Node *node = *name ? map_get(&project->pointers, KEY(name), 0) : NULL;
    if (!node && *name) {
        node = ARENA_NEW(vm, lasting_arena(vm), Node);
        *node = (Node){.name = name,
                       .shown_name = shown_name_of(vm, name),
                       .file = "",
                       .digest = "",
                       .sketch = sketch,
                       .is_linked = true};
        map_put(vm, &project->pointers, KEY(name), 0, node);
        link_pointer(project, node, exact, general);
    }
    if (node)
        node->calls++;
    return node;
}

static bool has_calls(const char *summary) {
    return summary && (strstr(summary, "\tcall ") || strstr(summary, "; call "));
}

/* A hook often starts out as a function that fails or does nothing, until the library is set up. */
bool is_placeholder(const Node *choice, Link target) {
    if (!choice->is_hook || !target.node || !target.node->summary ||
        has_calls(target.node->summary))
        return false;
    for (size_t i = 0; i < choice->links.count; i++) {
        Link other = choice->links.items[i];
        if (is_recorded(other) || (other.node && has_calls(other.node->summary)))
            return true;
    }
    return false;
}

/* A hook whose default does nothing of note says nothing about its replacement. */
bool is_credible(const Node *pointer, const char *summary) {
    size_t fields = 1;
    for (const char *at = summary; (at = strchr(at, '\t')); at++)
        fields++;
    return !pointer->is_open || fields == SUMMARY_FIELDS || has_calls(summary);
}
