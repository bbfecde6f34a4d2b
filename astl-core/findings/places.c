#include "findings/places.h"

#include "c/names.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

/* Without a bound, every change would lie on every path through `main`. */
enum { DEEPEST_CALLEE = 3 };

const Text *tokens_of_file(AstlVm *vm, const char *path) {
    Map *tokens = &vm->findings->places.tokens;
    const SourceFile *file = source_file(vm, path);
    Text *text = map_get(tokens, KEY(file), 0);
    if (!text && file->text && (text = text_of_bytes(vm, file->text, file->length)))
        map_put(vm, tokens, KEY(file), 0, text);
    return text;
}

Span span_of(AstlVm *vm, Place place) {
    AstlSiteInfo site = site_of(vm, place.tree);
    if (!site.file || site.caret.line < 1)
        return (Span){0};
    const char *file = symbol(vm, site.file)->bytes;
    if (site.last.line)
        return place.at_end ? (Span){file, site.last, site.last, site.last}
                            : (Span){file, site.caret, site.first, site.last};
    const Text *text = tokens_of_file(vm, file);
    Token last = text_token_at(text, site.caret);
    if (text_is_word(text, last) && text_is(text, last + 1, "("))
        last = text_partner(text, last + 1);
    return (Span){file, site.caret, site.caret,
                  last == NO_TOKEN ? site.caret : text_last_byte(text, last)};
}

static bool precedes(AstlPoint left, AstlPoint right) {
    return left.line != right.line ? left.line < right.line : left.column < right.column;
}

/* GCC numbers the nameless classes of a unit, those of lambdas included: `._anon_86`. */
static const char *without_numbering(AstlVm *vm, const char *name) {
    Buffer stable = {0};
    for (size_t length; *name; name += length) {
        length = strcspn(name, ":");
        length += length == 0;
        if (*name == '.')
            buffer_add_text(vm, &stable, "{unnamed}");
        else
            buffer_add(vm, &stable, name, length);
    }
    return intern_buffer(vm, &stable);
}

static const char *name_of_definition(AstlVm *vm, const Tree *tree) {
    AstlObjectInfo object = describe_object(vm, tree);
    const char *name = object.qualified_name ? object.qualified_name : object.name;
    return without_numbering(vm, name ? name : "");
}

/* Where a macro makes the head, as in `TEST(a, b) {...}`, only the body knows the end. */
static void add_definition(AstlVm *vm, Tree *tree) {
    PlaceIndex *places = &vm->findings->places;
    Span span = span_of(vm, (Place){tree, false});
    Span end = span_of(vm, (Place){tree->children[tree->arity - 1], true});
    if (end.file == span.file && precedes(span.last, end.last))
        span.last = end.last;
    Definition *definition = ARENA_NEW(vm, lasting_arena(vm), Definition);
    *definition = (Definition){pin(vm, hold(tree)), span, name_of_definition(vm, tree), NULL};
    vector_push(vm, &places->definitions, definition);
    map_put(vm, &places->definitions_by_tree, KEY(tree), 0, definition);
}

static void find_definitions(AstlVm *vm) {
    PlaceIndex *places = &vm->findings->places;
    Trees pending = {0};
    if (vm->root.type == TYPE_TREE)
        vector_push(vm, &pending, vm->root.tree);
    while (pending.count) {
        Tree *tree = vector_pop(&pending);
        if (tree->arity && has_name(tree, "function_definition")) {
            if (lies_in_system_header(vm, tree))
                continue;
            add_definition(vm, tree);
        }
        for (size_t i = tree->arity; i-- > 0;)
            vector_push(vm, &pending, tree->children[i]);
    }
    vector_free(vm, &pending);
    for (size_t i = 0; i < vm->graphs->linked.count; i++) {
        const AstlFunction *function = vm->graphs->linked.items[i];
        Definition *known = map_get(&places->definitions_by_tree, KEY(function->definition), 0);
        if (known)
            known->function = function;
    }
    places->has_definitions = true;
}

const Definition *definition_around(AstlVm *vm, Span span) {
    const PlaceIndex *places = &vm->findings->places;
    const Definition *found = NULL;
    if (!places->has_definitions)
        find_definitions(vm);
    for (size_t i = 0; span.file && i < places->definitions.count; i++) {
        const Definition *definition = places->definitions.items[i];
        const Span *around = &definition->span;
        if (around->file == span.file && !precedes(span.caret, around->first) &&
            !precedes(around->last, span.caret) &&
            (!found || precedes(found->span.first, around->first)))
            found = definition;
    }
    return found;
}

static bool is_on_path(const AstlFinding *finding, Place place) {
    bool is_on = finding->where == place.tree && finding->at_end == place.at_end;
    for (size_t i = 0; i < finding->event_count && !is_on; i++)
        is_on = finding->events[i].where == place.tree && finding->events[i].at_end == place.at_end;
    return is_on;
}

/* Marks the nodes from which a place of the finding can be reached. If the function has no such
   node, that is all of them. */
static void mark_approach(const AstlVm *vm, const AstlFinding *finding,
                          const AstlFunction *function, bool *leads) {
    FlowNode *const *nodes = function->nodes.items;
    bool has_changed = false;
    for (size_t i = 0; i < function->nodes.count; i++)
        has_changed |= leads[i] = is_on_path(finding, place_of_node(vm, nodes[i]));
    for (size_t i = 0; !has_changed && i < function->nodes.count; i++)
        leads[i] = true;
    while (has_changed) {
        has_changed = false;
        for (size_t i = function->nodes.count; i-- > 0;)
            for (size_t k = 0; k < nodes[i]->edge_count && !leads[i]; k++) {
                const FlowNode *next = nodes[i]->edges[k].to;
                has_changed |= leads[i] = next->function == function && leads[next->number];
            }
    }
}

static void add_once(AstlVm *vm, Definitions *to, const Definition *definition) {
    for (size_t i = 0; i < to->count; i++)
        if (to->items[i] == definition)
            return;
    if (definition && definition->span.file)
        vector_push(vm, to, definition);
}

/* Without a finding, those of all its calls. */
static void add_callees(AstlVm *vm, const AstlFinding *finding, const AstlFunction *function,
                        Definitions *to) {
    bool *leads = mem_zeroed(vm, function->nodes.count);
    if (finding)
        mark_approach(vm, finding, function, leads);
    for (size_t i = 0; i < function->calls.count; i++) {
        const Call *call = function->calls.items[i];
        const AstlFunction *callee = direct_callee(call);
        if (callee && (!finding || leads[call->call->number]))
            add_once(
                vm, to,
                map_get(&vm->findings->places.definitions_by_tree, KEY(callee->definition), 0));
    }
    mem_free(vm, leads, function->nodes.count);
}

void add_path_definitions(AstlVm *vm, const AstlFinding *finding, Definitions *to) {
    Place place = {(Tree *)finding->where, finding->at_end};
    add_once(vm, to, definition_around(vm, span_of(vm, place)));
    for (size_t i = 0; i < finding->event_count; i++) {
        place = (Place){(Tree *)finding->events[i].where, finding->events[i].at_end};
        add_once(vm, to, definition_around(vm, span_of(vm, place)));
    }
    for (size_t depth = 0, next = 0; depth < DEEPEST_CALLEE; depth++)
        for (size_t end = to->count; next < end; next++)
            if (to->items[next]->function)
                add_callees(vm, depth ? NULL : finding, to->items[next]->function, to);
}

void places_close(AstlVm *vm) {
    PlaceIndex *places = &vm->findings->places;
    for (size_t i = 0; i < places->tokens.room; i++)
        text_free(places->tokens.entries[i].value);
    map_free(vm, &places->tokens);
    map_free(vm, &places->definitions_by_tree);
    vector_free(vm, &places->definitions);
}
