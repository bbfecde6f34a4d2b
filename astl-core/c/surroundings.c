#include "c/surroundings.h"

#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"
#include "language/tree/machine.h"

bool holds_condition(const Tree *node, size_t position) {
    const char *op = node->name->bytes;
    return is_name_among(op, "! && ||") ||
           is_name_among(op, position == 0   ? "if while conditional_expression"
                             : position == 1 ? "do for"
                                             : "");
}

/* NULL unless the running rules keep the node's ancestors. */
static const Tree *parent_of(const AstlVm *vm, const Tree *node, size_t *position) {
    const Tree *parent = vm->ancestry && vm->ancestry->count ? vector_last(vm->ancestry) : NULL;
    for (*position = 0; parent && *position < parent->arity; ++*position)
        if (parent->children[*position] == node)
            return parent;
    return NULL;
}

/* Under `!`, the test is for zero. */
bool is_condition(const AstlVm *vm, const Tree *node) {
    const FlowNode *fork = vm->activation ? vm->activation->node : NULL;
    if (fork && fork->tree == node && fork->edge_count)
        return fork->edges[0].label == vm->names.t || fork->edges[0].label == vm->names.f;
    size_t position;
    const Tree *parent = parent_of(vm, node, &position);
    return parent && holds_condition(parent, position) && !has_name(parent, "!");
}

/* The `!!` with which a macro turns its argument into 0 or 1 is no test for zero. */
static bool is_second_negation(const AstlVm *vm, const Tree *node) {
    size_t position;
    return has_name(node, "!") && has_name(parent_of(vm, node, &position), "!") &&
           site_of(vm, node).macro_count > 0;
}

/* The tokens that may stand at the caret of an operation, or NULL if that is not known. */
static const char *signs_of(const Tree *node) {
    static const char *const signs[][2] = {
        {"cast_expression", "( static_cast reinterpret_cast const_cast"},
        {"pointer_dereference", "*"},
        {"address_of", "&"},
        {"unary-", "-"},
        {"!", "!"},
        {"~", "~"}};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (has_name(node, signs[i][0]))
            return signs[i][1];
    return binary_level(node->name->bytes) ? node->name->bytes : NULL;
}

/* Whether the text at an operation's caret shows that nobody wrote it. */
static bool lacks_sign(Quotes *quotes, const Tree *node, const AstlSiteInfo *site) {
    const Text *text = code_file(quotes, site->file)->text;
    return text && signs_of(node) && !is_literal_node(node) &&
           !is_among(text_spelling(text, text_token_at(text, site->caret)), signs_of(node));
}

/* For a node that is aligned with no text. A call is never made up: C++ has many that are not
 * written.
 */
static bool is_made_up(Quotes *quotes, const Tree *node) {
    if (quotes->has_changes || !node->header.is_pinned || leaf_token(node) ||
        has_name(node, "function_call") || is_statement_node(node))
        return false;
    AstlSiteInfo site = site_of(quotes->vm, node);
    return site.macro_count == 0 &&
           (related(quotes, node, IS_READ) || lacks_sign(quotes, node, &site));
}

/* Folding leaves nodes that nobody wrote. A wrapper that is not written has the text of its
   operand, which is a match of its own. */
bool is_code(Quotes *quotes, const Tree *node) {
    const Written *written = writing_of(quotes, node);
    if (!written)
        return !is_made_up(quotes, node) && !is_second_negation(quotes->vm, node);
    return written->tree == node || related(quotes, node, OWN_TEXT);
}
