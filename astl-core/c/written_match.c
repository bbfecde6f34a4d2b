#include "c/written_match.h"

#include "language/runtime/reflection.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { MAX_SPELLED_DEPTH = 1000 };

typedef struct Spelled {
    Quotes *quotes;
    Map forms;       /* lent, by the node that each stands for */
    Map declarators; /* by their identifiers */
    const char *objection;
} Spelled;

/* What a quote has matched for the node, or NULL. */
static Tree *quoted_form(Spelled *spelled, const Tree *node) {
    Tree *form = NULL;
    for (size_t i = 0; i < spelled->quotes->matches.count; i++) {
        const QuotedMatch *match = &spelled->quotes->matches.items[i];
        if (match->node != node)
            continue;
        form = match->form;
        spelled->objection = match->objection ? match->objection : spelled->objection;
    }
    return form;
}

/* A rule holds the compiled counterparts of the written nodes that it keeps. */
static void note_counterparts(Spelled *spelled, Tree *written) {
    const Written *own = own_writing(spelled->quotes->vm, written);
    if (own && own->compiled && !map_get(&spelled->forms, KEY(own->compiled), 0))
        map_put(spelled->quotes->vm, &spelled->forms, KEY(own->compiled), 0, written);
    for (size_t i = 0; own && i < written->arity; i++)
        note_counterparts(spelled, written->children[i]);
}

/* Takes `child`, and `*node` if it is a copy already. */
static void change_child(AstlVm *vm, const Tree *original, Tree **node, size_t position,
                         Tree *child) {
    if (child != original->children[position] && *node == original) {
        drop(vm, *node);
        *node = clone_node(vm, original);
    }
    drop(vm, (*node)->children[position]);
    (*node)->children[position] = child;
}

static Tree *spelled_match(Spelled *spelled, Tree *node, bool is_quoted, int depth) {
    AstlVm *vm = spelled->quotes->vm;
    const Tree *quoted = quoted_form(spelled, node);
    is_quoted |= quoted != NULL;
    const Written *written =
        is_quoted ? writing_of(spelled->quotes, quoted && depth == 0 ? quoted : node) : NULL;
    Tree *form = hold(written ? written->tree : node);
    if (written)
        note_counterparts(spelled, form);
    for (size_t i = 0; !written && depth < MAX_SPELLED_DEPTH && i < node->arity; i++)
        change_child(vm, node, &form, i,
                     spelled_match(spelled, node->children[i], is_quoted, depth + 1));
    if (has_name(node, "direct_declarator") && node->arity == 1 && node->origin.type)
        map_put(vm, &spelled->declarators, KEY(node->children[0]), 0, node);
    if (form != node)
        map_put(vm, &spelled->forms, KEY(node), 0, form);
    return form;
}

static bool has_text(const Tree *leaf, const char *text) {
    return leaf_token(leaf) && strcmp(leaf_token(leaf)->text->bytes, text) == 0;
}

/* A declarator that a quote has built again as it was keeps its text. */
static Tree *same_declarator(const Spelled *spelled, const Tree *node) {
    if (!has_name(node, "typed_declarator") || node->arity != 2)
        return NULL;
    Tree *old = map_get(&spelled->declarators, KEY(node->children[1]), 0);
    return old && has_text(node->children[0], tree_type(spelled->quotes->vm, old).spelling) ? old
                                                                                            : NULL;
}

static Tree *spelled_replacement(Spelled *spelled, Tree *node, int depth) {
    Tree *known = map_get(&spelled->forms, KEY(node), 0);
    known = known ? known : same_declarator(spelled, node);
    Tree *form = hold(known ? known : node);
    for (size_t i = 0; !known && depth < MAX_SPELLED_DEPTH && i < node->arity; i++)
        change_child(spelled->quotes->vm, node, &form, i,
                     spelled_replacement(spelled, node->children[i], depth + 1));
    return form;
}

const char *spell_out(AstlVm *vm, Tree **match, Tree **replacement) {
    if (!vm->quotes || vm->quotes->matches.count == 0) {
        hold(*match);
        hold(*replacement);
        return NULL;
    }
    Spelled spelled = {.quotes = vm->quotes};
    *match = spelled_match(&spelled, *match, false, 0);
    *replacement = spelled_replacement(&spelled, *replacement, 0);
    map_free(vm, &spelled.forms);
    map_free(vm, &spelled.declarators);
    return spelled.objection;
}

bool is_written_as(AstlVm *vm, Tree *match, Tree *replacement) {
    if (!vm->quotes || vm->quotes->matches.count == 0)
        return false;
    spell_out(vm, &match, &replacement);
    bool is_same = trees_equal(vm, match, replacement);
    drop(vm, match);
    drop(vm, replacement);
    return is_same;
}
