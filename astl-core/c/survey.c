/* Rules are found by a node's operator and callee, which for a macro or a folded expression are not
 * the written ones. So before any rule runs, the code that has a quote's words is read. */
#include "c/quotes.h"

#include "c/align.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

/* A node to visit, or the end of a scope. */
typedef struct Visit {
    Tree *node;
    size_t visible_before;
} Visit;

/* The identifier that a declaration or a definition declares, or NULL. */
static Tree *declared_identifier(const Tree *item) {
    if (item->arity == 0 || !is_name_among(item->name->bytes, "declaration function_definition"))
        return NULL;
    Tree *name = item->children[0];
    if (has_name(name, "direct_declarator") && name->arity)
        name = name->children[0];
    return name_token(name) ? name : NULL;
}

static bool may_have_anchor(Quotes *quotes, const Tree *item) {
    if (item->arity < 2)
        return false;
    AstlSiteInfo site = site_of(quotes->vm, item);
    if (site.in_system_header)
        return false;
    const CodeFile *file = code_file(quotes, site.file);
    Extent extent = {text_token_at(file->text, site.first), text_token_at(file->text, site.last)};
    return extent_is_known(extent) ? has_anchor(file, extent) : file->anchors.count > 0;
}

static void survey_item(Quotes *quotes, Tree *item) {
    AstlVm *vm = quotes->vm;
    const String *block = symbol(vm, "compound_statement"), *loop = symbol(vm, "for");
    Visible visible = {0};
    vector_reserve(vm, &visible, 1);
    VECTOR(Visit) pending = {0};
    vector_push(vm, &pending, (Visit){item, 0});
    while (pending.count) {
        Visit visit = vector_pop(&pending);
        Tree *node = visit.node;
        if (!node) {
            visible.count = visit.visible_before;
            continue;
        }
        if (node->name == block || node->name == loop)
            vector_push(vm, &pending, (Visit){NULL, visible.count});
        if (is_statement_node(node)) {
            Tree *name = declared_identifier(node);
            if (name)
                vector_push(vm, &visible, name);
            align_parts(quotes, node, &visible);
        }
        for (size_t i = node->arity; i-- > 0;)
            if (!node->children[i]->is_token)
                vector_push(vm, &pending, (Visit){node->children[i], 0});
    }
    vector_free(vm, &pending);
    vector_free(vm, &visible);
}

void quotes_survey(AstlVm *vm, const Tree *unit) {
    Quotes *quotes = vm->quotes;
    if (!quotes || !quotes->has_patterns || !has_name(unit, "translation_unit") ||
        !mark(quotes, unit, IS_SURVEYED))
        return;
    for (size_t i = 0; i < unit->arity; i++) {
        Tree *item = unit->children[i], *name = declared_identifier(item);
        if (name)
            map_put(quotes->vm, &quotes->globals, unit->source, KEY(name_token(name)->name), name);
        if (may_have_anchor(quotes, item))
            survey_item(quotes, item);
    }
}
