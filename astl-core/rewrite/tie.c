#include "rewrite/tie.h"

#include "c/reader.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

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

bool is_absent(const Tree *node, Extent extent) {
    return has_name(node, "empty") && extent.first >= 0 && extent.last == extent.first - 1;
}

static bool has_directive(const Text *text, Extent extent) {
    for (Token token = extent.first; token < extent.last; token++) {
        Spelling gap = text_gap_after(text, token);
        bool starts_line = false;
        for (size_t i = 0; i < gap.length; i++) {
            if (starts_line && gap.start[i] == '#')
                return true;
            starts_line = strchr(starts_line ? "\r\n \t" : "\r\n", gap.start[i]) != NULL;
        }
    }
    return false;
}

bool check_extent(Tie *tie, Extent extent) {
    return (extent_is_known(extent) && !has_directive(tie->file->text, extent)) ||
           refuse(tie, "a preprocessor directive or a macro hides the extent of the code");
}

/* Where the compiler says that a node is. */
typedef struct Hint {
    Token caret;
    Extent extent;
    bool is_from_macro;
} Hint;

static Hint hint_for(const Tie *tie, const Tree *node) {
    const Text *text = tie->file->text;
    AstlSiteInfo site = site_of(tie->vm, node);
    Hint hint = {NO_TOKEN, NO_EXTENT, site.macro_count > 0};
    if (!site.file || strcmp(site.file, tie->file->path) != 0)
        return hint;
    hint.caret = text_token_at(text, site.caret);
    if (!hint.is_from_macro)
        hint.extent = (Extent){text_token_at(text, site.first), text_token_at(text, site.last)};
    return hint;
}

/* ---- Taking a node's text apart -------------------------------------------------------------- */

/* The declaration in a `for` counts as a statement, with its semicolon. */
Extent part_of(const Tie *tie, const Form *form, size_t position) {
    if (position >= form->part_count)
        return NO_EXTENT;
    Extent part = own_writing(tie->vm, form->written->tree->children[position])->extent;
    part.last += position == 0 && has_name(form->node, "for") &&
                 has_name(form->node->children[0], "declaration");
    return part;
}

static bool is_macro_use(const Tie *tie, const Written *written) {
    const Macro *macro = find_macro(tie->macros, text_spelling(tie->file->text, written->caret));
    return macro && may_be_macro(written->tree) &&
           (macro->definition[0] == '(') == has_name(written->tree, "function_call");
}

/* `x * N` is no product if N is `1 + 2`. */
static bool check_operands(Tie *tie, const Form *form) {
    const Tree *node = form->node;
    for (size_t i = 0; i < form->part_count; i++) {
        bool is_expression = !is_statement_node(node->children[i]) && !has_name(node, "sizeof") &&
                             !has_name(node->children[i], "type_name");
        Level needed = is_expression ? operand_level(node->name->bytes, i) : LEVEL_BROKEN;
        if (needed && level_of(tie->macros, tie->file->text, part_of(tie, form, i)) < needed)
            return refuse(tie, OPEN_MACRO);
    }
    return true;
}

/* A block's text may have more statements than its tree, and fewer. */
static bool split_statement(Tie *tie, Extent extent, Form *form) {
    const Tree *node = form->node;
    Quotes *quotes = tie->vm->quotes;
    form->written = has_name(node, "declaration")
                        ? outer_declaration(quotes, tie->file, extent)
                        : outer_statement(quotes, tie->file, extent.first);
    const Tree *text = form->written ? form->written->tree : NULL;
    bool lines_up = text && text->name == node->name && text->arity == node->arity;
    for (size_t i = 0; lines_up && has_name(node, "compound_statement") && i < node->arity; i++)
        lines_up = extent_holds(part_of(tie, form, i), hint_for(tie, node->children[i]).caret);
    return lines_up || refuse(tie, "the text has statements that the tree has not, or lacks some");
}

/* The tree may have lost casts that the text has. */
static bool split_expression(Tie *tie, Extent extent, Form *form) {
    const Tree *node = form->node, *text = expression_at(tie->vm->quotes, tie->file, extent)->tree;
    text = is_cast_node(node) ? text : without_casts(text);
    form->written = own_writing(tie->vm, text);
    if (has_name(text, "empty") && !check_extent(tie, extent))
        return false;
    bool is_exact = is_aligned_exactly(tie->vm->quotes, text, node);
    /* A macro such as `stdin` may stand for its own name. */
    if (is_macro_use(tie, form->written) && !(is_exact && is_leaf(node)))
        return refuse(tie, FROM_MACRO);
    return is_exact || refuse(tie, FOLDED);
}

bool split(Tie *tie, const Tree *node, Extent extent, Form *form) {
    *form = (Form){node, own_writing(tie->vm, node), extent, 0};
    if (node->is_token || extent.first < 0)
        return refuse(tie, UNPLACED);
    if (is_name_among(node->name->bytes, "type_name direct_declarator"))
        return true;
    form->part_count = is_leaf(node) ? 0 : node->arity;
    if (!form->written && !is_leaf(node) && hint_for(tie, node).is_from_macro)
        return refuse(tie, FROM_MACRO);
    if (!form->written &&
        !(is_statement_node(node) ? split_statement : split_expression)(tie, extent, form))
        return false;
    form->whole = bare_extent(form->written);
    return check_operands(tie, form);
}

/* ---- Finding a node's text --------------------------------------------------------------------
 */

static bool find_in_block(Tie *tie, Extent block, Token caret, Extent *extent) {
    const Written *written = outer_statement(tie->vm->quotes, tie->file, block.first);
    for (size_t i = 0; written && i < written->tree->arity; i++) {
        *extent = own_writing(tie->vm, written->tree->children[i])->extent;
        if (extent_is_known(*extent) && extent_holds(*extent, caret))
            return true;
    }
    return refuse(tie, UNPLACED);
}

/* A cast that C makes by itself has no text but its operand's. */
static bool find_in_parent(Tie *tie, const Tree *parent, Extent outer, size_t position,
                           Extent *extent) {
    Form form;
    if (split(tie, parent, outer, &form))
        *extent = part_of(tie, &form, position);
    else if (is_cast_node(parent) && tie->reason == FOLDED)
        *extent = position == 1 ? outer : NO_EXTENT;
    else
        return false;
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
        text_is(tie->file->text, hint.caret, node->name->bytes))
        *extent = (Extent){hint.caret, NO_TOKEN};
    bool has_place = !is_leaf(node) || has_name(parent, "direct_declarator") ||
                     has_name(parent, "function_definition");
    if (has_place && extent->first >= 0 && !has_name(node, "direct_declarator") &&
        (has_name(node, "compound_statement") || split(tie, node, *extent, &(Form){0})))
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
            find_macro(tie->macros, text_spelling(tie->file->text, inner->parent->caret));
        if (is_macro && !tree_contains(tie->vm, match, outer))
            return refuse(tie, FROM_MACRO);
    }
    return true;
}

bool locate(Tie *tie, const Lineage *lineage, size_t depth, Extent *extent) {
    /* If the outermost expression is parsed first, none within it is parsed again. */
    size_t top = depth;
    while (top > 0 && lineage->nodes.items[top - 1]->origin.type &&
           !is_statement_node(lineage->nodes.items[top - 1]))
        top--;
    Extent outermost = hint_for(tie, lineage->nodes.items[top]).extent;
    if (top < depth && extent_is_known(outermost))
        expression_at(tie->vm->quotes, tie->file, outermost);
    return locate_within(tie, lineage, depth, 0, extent);
}
