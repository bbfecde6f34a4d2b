#include "rewrite/tie.h"

#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TIE_DEPTH = 200 };

static const char FROM_MACRO[] = "the code comes from a macro";
static const char FOLDED[] = "the compiler has folded the code, and its tree differs from the text";
static const char OPEN_MACRO[] = "a macro here is not an operand of its own";
static const char UNPLACED[] = "the extent of the code is not known";

bool refuse(Tie *tie, const char *reason) {
    tie->reason = reason;
    return false;
}

static bool is_leaf(const Tree *node) {
    return node->is_token || leaf_token(node);
}

static bool is_literal(const Tree *node) {
    return is_leaf(node) &&
           is_name_among(node->name->bytes, "integer_constant floating_constant string_literal");
}

bool is_constant(const Tree *node) {
    while (is_cast_node(node) || (has_name(node, "unary-") && node->arity == 1))
        node = node->children[node->arity - 1];
    return is_literal(node);
}

bool is_absent(const Tree *node, Extent extent) {
    return has_name(node, "empty") && extent.first >= 0 && extent.last == extent.first - 1;
}

/* Where the compiler says that a node is. */
typedef struct Hint {
    Token caret;
    Extent extent;
    bool is_from_macro;
} Hint;

static Hint hint_for(const Tie *tie, const Tree *node) {
    const Text *text = tie->code.text;
    AstlSiteInfo site = site_of(tie->vm, node);
    Hint hint = {NO_TOKEN, NO_EXTENT, site.macro_count > 0};
    if (!site.file || strcmp(site.file, tie->file) != 0)
        return hint;
    hint.caret = text_token_at(text, site.caret);
    if (!hint.is_from_macro)
        hint.extent = (Extent){text_token_at(text, site.first), text_token_at(text, site.last)};
    return hint;
}

static bool holds(Extent extent, Token token) {
    return extent.first <= token && token <= extent.last;
}

/* No folding carries anything into or out of the operands of these. */
static bool keeps_operands_apart(const Tree *node) {
    return is_statement_node(node) || binary_level(node->name->bytes) == LEVEL_ASSIGNMENT ||
           is_name_among(node->name->bytes, "function_call {}");
}

static bool spells_value(const Tie *tie, const Tree *literal, Token token) {
    const char *digits = text_spelling(tie->code.text, token).start;
    if (!has_name(literal, "integer_constant") || !isdigit((unsigned char)digits[0]))
        return true;
    bool is_binary = digits[0] == '0' && tolower((unsigned char)digits[1]) == 'b';
    return strtoull(digits + (is_binary ? 2 : 0), NULL, is_binary ? 2 : 0) ==
           strtoull(literal->children[0]->text->bytes, NULL, 10);
}

static bool spells_leaf(const Tie *tie, const Tree *leaf, const Form *form) {
    if (is_literal(leaf))
        return strcmp(form->op, "literal") == 0 && spells_value(tie, leaf, form->whole.first);
    return has_name(leaf, "identifier") && is_name_among(form->op, "identifier macro") &&
           text_is(tie->code.text, form->whole.last, leaf->children[0]->name->bytes);
}

static Form read_as(const Tie *tie, const Tree *node, Extent extent) {
    if (has_name(node, "declaration"))
        return read_declaration(tie->code, extent);
    if (is_statement_node(node))
        return read_statement(tie->code, extent.first);
    Form form = read_expression(tie->code, extent);
    while (strcmp(form.op, "cast_expression") == 0 && !is_cast_node(node)) {
        Extent operand = vector_last(&form.parts);
        vector_free(tie->vm, &form.parts);
        form = read_expression(tie->code, operand);
    }
    return form;
}

static bool has_shape(const Tree *node, const Form *form) {
    return has_name(node, form->op) && node->arity == form->parts.count;
}

static bool operands_agree(const Tie *tie, const Tree *node, const Form *form, int depth);

static bool form_agrees(const Tie *tie, const Tree *node, const Form *form, Extent extent,
                        int depth);

/* Whether `node` is what became of the text, and of nothing else. */
static bool agrees(const Tie *tie, const Tree *node, Extent extent, int depth) {
    if (has_name(node, "type_name") || is_absent(node, extent) || own_writing(tie->vm, node))
        return true;
    if (depth > MAX_TIE_DEPTH || node->is_token)
        return false;
    Form form = read_as(tie, node, extent);
    bool does = form_agrees(tie, node, &form, extent, depth);
    vector_free(tie->vm, &form.parts);
    return does;
}

/* Any text can give a constant. Had folding moved a part of it elsewhere, a sibling would differ.
 */
static bool form_agrees(const Tie *tie, const Tree *node, const Form *form, Extent extent,
                        int depth) {
    if (is_constant(node))
        return !is_literal(node) || strcmp(form->op, "literal") != 0 ||
               spells_leaf(tie, node, form);
    if (is_leaf(node))
        return spells_leaf(tie, node, form);
    if (is_cast_node(node) && !has_shape(node, form))
        return agrees(tie, node->children[1], extent, depth + 1);
    Hint hint = hint_for(tie, node);
    if (strcmp(form->op, "macro") == 0)
        return hint.is_from_macro && holds(extent, hint.caret);
    /* A folded expression keeps the range of what was written. */
    Extent own = extent_without_parentheses(tie->code.text, hint.extent);
    if (extent_is_known(own) && own.first == form->whole.first && own.last == form->whole.last)
        return true;
    return has_shape(node, form) && operands_agree(tie, node, form, depth + 1) &&
           (!extent_is_known(own) || (holds(extent, own.first) && holds(extent, own.last)));
}

static bool operands_agree(const Tie *tie, const Tree *node, const Form *form, int depth) {
    /* GCC may have put another function in the place of a built-in one. */
    bool names_callee = has_name(node, "function_call") && is_leaf(node->children[0]);
    size_t count = keeps_operands_apart(node) ? names_callee : node->arity;
    for (size_t i = 0; i < count; i++)
        if (!agrees(tie, node->children[i], form->parts.items[i], depth))
            return false;
    return true;
}

/* `x * N` is no product if N is `1 + 2`. */
static bool operands_are_closed(const Tie *tie, const Tree *node, const Form *form) {
    for (size_t i = 0; i < form->parts.count; i++) {
        bool is_expression = !is_statement_node(node->children[i]) && !has_name(node, "sizeof") &&
                             !has_name(node->children[i], "type_name");
        Level needed = is_expression ? operand_level(form->op, i) : LEVEL_BROKEN;
        if (needed != LEVEL_BROKEN && level_of(tie->code, form->parts.items[i]) < needed)
            return false;
    }
    return true;
}

/* A block's text may have more statements than its tree, and fewer. */
static bool statements_line_up(const Tie *tie, const Tree *node, const Form *form) {
    for (size_t i = 0; has_name(node, "compound_statement") && i < node->arity; i++)
        if (!holds(form->parts.items[i], hint_for(tie, node->children[i]).caret))
            return false;
    return true;
}

static bool check_form(Tie *tie, const Tree *node, const Form *form) {
    bool is_macro = strcmp(form->op, "macro") == 0;
    if (is_leaf(node) && is_macro &&
        !(spells_leaf(tie, node, form) && form->whole.first == form->whole.last))
        return refuse(tie, FROM_MACRO);
    if (is_leaf(node))
        return spells_leaf(tie, node, form) || refuse(tie, FOLDED);
    if (is_macro || hint_for(tie, node).is_from_macro)
        return refuse(tie, FROM_MACRO);
    if (is_statement_node(node) && (!has_shape(node, form) || !statements_line_up(tie, node, form)))
        return refuse(tie, "the text has statements that the tree has not, or lacks some");
    if (!has_shape(node, form))
        return refuse(tie, FOLDED);
    if (!operands_are_closed(tie, node, form))
        return refuse(tie, OPEN_MACRO);
    return operands_agree(tie, node, form, 0) || refuse(tie, FOLDED);
}

/* A cast that C makes by itself has no text but its operand's. */
static Form implied_cast(const Tie *tie, Extent extent) {
    Form form = {"cast_expression", extent, NO_TOKEN, {0}};
    vector_push(tie->vm, &form.parts, NO_EXTENT);
    vector_push(tie->vm, &form.parts, extent);
    return form;
}

/* A node that was read from the text knows its parts. */
static bool split_written(Tie *tie, const Written *written, Form *form) {
    const Tree *node = written->tree;
    *form = (Form){node->name->bytes,
                   extent_without_parentheses(tie->code.text, written->extent),
                   binary_level(node->name->bytes) ? written->caret : NO_TOKEN,
                   {0}};
    for (size_t i = 0; !is_leaf(node) && i < node->arity; i++)
        vector_push(tie->vm, &form->parts, own_writing(tie->vm, node->children[i])->extent);
    if (is_leaf(node) || operands_are_closed(tie, node, form))
        return true;
    vector_free(tie->vm, &form->parts);
    return refuse(tie, OPEN_MACRO);
}

bool split(Tie *tie, const Tree *node, Extent extent, Form *form) {
    *form = (Form){"", extent, NO_TOKEN, {0}};
    if (node->is_token || extent.first < 0)
        return refuse(tie, UNPLACED);
    if (is_name_among(node->name->bytes, "type_name direct_declarator"))
        return true;
    if (own_writing(tie->vm, node))
        return split_written(tie, own_writing(tie->vm, node), form);
    *form = read_as(tie, node, extent);
    /* The declaration in a `for` is read as a statement, with its semicolon. */
    if (has_name(node, "for") && form->parts.count && node->arity &&
        has_name(node->children[0], "declaration"))
        form->parts.items[0].last++;
    if (check_form(tie, node, form))
        return true;
    vector_free(tie->vm, &form->parts);
    return false;
}

static bool can_split(Tie *tie, const Tree *node, Extent extent) {
    Form form;
    bool can = split(tie, node, extent, &form);
    vector_free(tie->vm, &form.parts);
    return can;
}

static bool find_in_block(Tie *tie, Extent block, Token caret, Extent *extent) {
    Form form = read_statement(tie->code, block.first);
    *extent = NO_EXTENT;
    for (size_t i = 0; i < form.parts.count; i++)
        if (holds(form.parts.items[i], caret))
            *extent = form.parts.items[i];
    vector_free(tie->vm, &form.parts);
    return extent_is_known(*extent) || refuse(tie, UNPLACED);
}

static bool find_in_parent(Tie *tie, const Tree *parent, Extent outer, size_t position,
                           Extent *extent) {
    Form form;
    if (!split(tie, parent, outer, &form)) {
        if (!is_cast_node(parent) || tie->reason != FOLDED)
            return false;
        form = implied_cast(tie, outer);
    }
    *extent = position < form.parts.count ? form.parts.items[position] : NO_EXTENT;
    vector_free(tie->vm, &form.parts);
    return extent_is_known(*extent) || refuse(tie, UNPLACED);
}

/* A leaf has no place in GCC, so it is found through its parent, unless it is being declared. */
static bool locate_within(Tie *tie, const Lineage *lineage, size_t depth, size_t climbs,
                          Extent *extent) {
    const Tree *node = lineage->nodes.items[depth];
    const Tree *parent = depth > 0 ? lineage->nodes.items[depth - 1] : NULL;
    Hint hint = hint_for(tie, node);
    *extent = hint.extent;
    if (own_writing(tie->vm, node))
        return true;
    if (!extent_is_known(*extent) && is_statement_node(node) && !hint.is_from_macro &&
        text_is(tie->code.text, hint.caret, node->name->bytes))
        *extent = (Extent){hint.caret, NO_TOKEN};
    bool has_place = !is_leaf(node) || has_name(parent, "direct_declarator") ||
                     has_name(parent, "function_definition");
    if (has_place && extent->first >= 0 && !has_name(node, "direct_declarator") &&
        (has_name(node, "compound_statement") || can_split(tie, node, *extent)))
        return true;
    if (!parent || climbs == MAX_TIE_DEPTH || has_name(parent, "translation_unit") ||
        has_name(parent, "function_definition"))
        return refuse(tie, hint.is_from_macro ? FROM_MACRO : UNPLACED);
    Extent outer;
    if (!locate_within(tie, lineage, depth - 1, climbs + 1, &outer))
        return refuse(tie, hint.is_from_macro ? FROM_MACRO : tie->reason);
    if (!has_name(parent, "compound_statement"))
        return find_in_parent(tie, parent, outer, lineage->positions.items[depth - 1], extent) ||
               refuse(tie, hint.is_from_macro ? FROM_MACRO : tie->reason);
    /* One macro, or one declaration, can make several statements. */
    if (hint.is_from_macro)
        return refuse(tie, FROM_MACRO);
    return find_in_block(tie, outer, hint.caret, extent);
}

bool check_surroundings(Tie *tie, const Tree *node, const Tree *match) {
    for (const Written *inner = own_writing(tie->vm, node); inner && inner->parent;
         inner = inner->parent) {
        const Tree *outer = inner->parent->tree;
        bool is_macro =
            may_be_macro(outer) &&
            find_macro(tie->code.macros, text_spelling(tie->code.text, inner->parent->caret));
        if (is_macro && !tree_contains(tie->vm, match, outer))
            return refuse(tie, FROM_MACRO);
    }
    return true;
}

bool locate(Tie *tie, const Lineage *lineage, size_t depth, Extent *extent) {
    return locate_within(tie, lineage, depth, 0, extent);
}
