#include "rewrite/locate.h"

#include "c/align.h"
#include "c/parser.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { MAX_CLIMBS = 200 };

static const char FROM_MACRO[] = "the code comes from a macro";
static const char FOLDED[] = "the compiler has folded the code, and its tree differs from the text";
static const char OPEN_MACRO[] = "a macro here is not an operand of its own";
static const char UNPLACED[] = "the extent of the code is not known";

bool refuse(Locator *locator, const char *reason) {
    locator->reason = reason;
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

bool check_extent(Locator *locator, Extent extent) {
    return (extent_is_known(extent) && !has_directive(locator->file->text, extent)) ||
           refuse(locator, "a preprocessor directive or a macro hides the extent of the code");
}

/* Where the compiler says that a node is. */
typedef struct Hint {
    Token caret;
    Extent extent;
    bool is_from_macro;
} Hint;

static Hint hint_for(const Locator *locator, const Tree *node) {
    const Text *text = locator->file->text;
    AstlSiteInfo site = site_of(locator->vm, node);
    Hint hint = {NO_TOKEN, NO_EXTENT, site.macro_count > 0};
    if (!site.file || strcmp(site.file, locator->file->path) != 0)
        return hint;
    hint.caret = text_token_at(text, site.caret);
    if (!hint.is_from_macro)
        hint.extent = (Extent){text_token_at(text, site.first), text_token_at(text, site.last)};
    return hint;
}

/* ---- Taking a node's text apart -------------------------------------------------------------- */

/* The declaration in a `for` counts as a statement, with its semicolon. */
Extent part_of(const Locator *locator, const Form *form, size_t position) {
    if (position >= form->part_count)
        return NO_EXTENT;
    Extent part = own_writing(locator->vm, form->written->tree->children[position])->extent;
    part.last += position == 0 && has_name(form->node, "for") &&
                 has_name(form->node->children[0], "declaration");
    return part;
}

static bool is_macro_use(const Locator *locator, const Written *written) {
    const Macro *macro =
        find_macro(locator->macros, text_spelling(locator->file->text, written->caret));
    return macro && may_be_macro(written->tree) &&
           (macro->definition[0] == '(') == has_name(written->tree, "function_call");
}

/* `x * N` is no product if N is `1 + 2`. A table is asked about for each match in it, so a success
   is noted, unless the node is a copy whose address may be used again. */
static bool check_operands(Locator *locator, const Form *form) {
    const Tree *node = form->node;
    if (map_get(locator->checked, KEY(node), KEY(form->written)))
        return true;
    for (size_t i = 0; i < form->part_count; i++) {
        bool is_expression = !is_statement_node(node->children[i]) && !has_name(node, "sizeof") &&
                             !has_name(node->children[i], "type_name");
        Level needed = is_expression ? operand_level(node->name->bytes, i) : LEVEL_BROKEN;
        if (needed &&
            level_of(locator->macros, locator->file->text, part_of(locator, form, i)) < needed)
            return refuse(locator, OPEN_MACRO);
    }
    if (node->header.is_pinned)
        map_add(locator->vm, locator->checked, KEY(node), KEY(form->written));
    return true;
}

/* A block's text may have more statements than its tree, and fewer. */
static bool split_statement(Locator *locator, Extent extent, Form *form) {
    const Tree *node = form->node;
    Quotes *quotes = locator->vm->quotes;
    form->written = has_name(node, "declaration")
                        ? outer_declaration(quotes, locator->file, extent)
                        : outer_statement(quotes, locator->file, extent.first);
    const Tree *text = form->written ? form->written->tree : NULL;
    bool lines_up = text && text->name == node->name && text->arity == node->arity;
    for (size_t i = 0; lines_up && has_name(node, "compound_statement") && i < node->arity; i++)
        lines_up =
            extent_holds(part_of(locator, form, i), hint_for(locator, node->children[i]).caret);
    return lines_up ||
           refuse(locator, "the text has statements that the tree has not, or lacks some");
}

/* The tree may have lost casts that the text has. */
static bool split_expression(Locator *locator, Extent extent, Form *form) {
    const Tree *node = form->node;
    const Tree *text = expression_at(locator->vm->quotes, locator->file, extent)->tree;
    text = is_cast_node(node) ? text : without_casts(text);
    form->written = own_writing(locator->vm, text);
    if (has_name(text, "empty") && !check_extent(locator, extent))
        return false;
    bool is_exact = is_aligned_exactly(locator->vm->quotes, text, node);
    /* A macro such as `stdin` may stand for its own name. */
    if (is_macro_use(locator, form->written) && !(is_exact && is_leaf(node)))
        return refuse(locator, FROM_MACRO);
    return is_exact || refuse(locator, FOLDED);
}

bool split(Locator *locator, const Tree *node, Extent extent, Form *form) {
    *form = (Form){node, own_writing(locator->vm, node), extent, 0};
    if (node->is_token || extent.first < 0)
        return refuse(locator, UNPLACED);
    if (is_name_among(node->name->bytes, "type_name direct_declarator"))
        return true;
    form->part_count = is_leaf(node) ? 0 : node->arity;
    if (!form->written && !is_leaf(node) && hint_for(locator, node).is_from_macro)
        return refuse(locator, FROM_MACRO);
    if (!form->written &&
        !(is_statement_node(node) ? split_statement : split_expression)(locator, extent, form))
        return false;
    form->whole = bare_extent(form->written);
    return check_operands(locator, form);
}

/* ---- Finding a node's text ------------------------------------------------------------------- */

static bool find_in_block(Locator *locator, Extent block, Token caret, Extent *extent) {
    const Written *written = outer_statement(locator->vm->quotes, locator->file, block.first);
    for (size_t i = 0; written && i < written->tree->arity; i++) {
        *extent = own_writing(locator->vm, written->tree->children[i])->extent;
        if (extent_is_known(*extent) && extent_holds(*extent, caret))
            return true;
    }
    return refuse(locator, UNPLACED);
}

/* A cast that C makes by itself has no text but its operand's. */
static bool find_in_parent(Locator *locator, const Tree *parent, Extent outer, size_t position,
                           Extent *extent) {
    Form form;
    if (split(locator, parent, outer, &form))
        *extent = part_of(locator, &form, position);
    else if (is_cast_node(parent) && locator->reason == FOLDED)
        *extent = position == 1 ? outer : NO_EXTENT;
    else
        return false;
    return extent_is_known(*extent) || refuse(locator, UNPLACED);
}

/* A leaf has no place in GCC, so it is found through its parent, unless it is being declared. */
static bool locate_within(Locator *locator, const Lineage *lineage, size_t depth, size_t climbs,
                          Extent *extent) {
    const Tree *node = lineage->nodes.items[depth];
    const Tree *parent = depth > 0 ? lineage->nodes.items[depth - 1] : NULL;
    Hint hint = hint_for(locator, node);
    *extent = hint.extent;
    if (own_writing(locator->vm, node))
        return true;
    if (!extent_is_known(*extent) && is_statement_node(node) && !hint.is_from_macro &&
        text_is(locator->file->text, hint.caret, node->name->bytes))
        *extent = (Extent){hint.caret, NO_TOKEN};
    bool has_place = !is_leaf(node) || has_name(parent, "direct_declarator") ||
                     has_name(parent, "function_definition");
    if (has_place && extent->first >= 0 && !has_name(node, "direct_declarator") &&
        (has_name(node, "compound_statement") || split(locator, node, *extent, &(Form){0})))
        return true;
    if (!parent || climbs == MAX_CLIMBS || has_name(parent, "translation_unit") ||
        has_name(parent, "function_definition"))
        return refuse(locator, hint.is_from_macro ? FROM_MACRO : UNPLACED);
    Extent outer;
    if (!locate_within(locator, lineage, depth - 1, climbs + 1, &outer))
        return refuse(locator, hint.is_from_macro ? FROM_MACRO : locator->reason);
    if (!has_name(parent, "compound_statement"))
        return find_in_parent(locator, parent, outer, lineage->positions.items[depth - 1],
                              extent) ||
               refuse(locator, hint.is_from_macro ? FROM_MACRO : locator->reason);
    /* One macro, or one declaration, can make several statements. */
    if (hint.is_from_macro)
        return refuse(locator, FROM_MACRO);
    return find_in_block(locator, outer, hint.caret, extent);
}

bool check_surroundings(Locator *locator, const Tree *node, const Tree *match) {
    for (const Written *inner = own_writing(locator->vm, node); inner && inner->parent;
         inner = inner->parent) {
        const Tree *outer = inner->parent->tree;
        bool is_macro =
            may_be_macro(outer) &&
            find_macro(locator->macros, text_spelling(locator->file->text, inner->parent->caret));
        if (is_macro && !tree_contains(locator->vm, match, outer))
            return refuse(locator, FROM_MACRO);
    }
    return true;
}

bool locate(Locator *locator, const Lineage *lineage, size_t depth, Extent *extent) {
    /* If the outermost expression is parsed first, none within it is parsed again. */
    size_t top = depth;
    while (top > 0 && lineage->nodes.items[top - 1]->origin.type &&
           !is_statement_node(lineage->nodes.items[top - 1]))
        top--;
    Extent outermost = hint_for(locator, lineage->nodes.items[top]).extent;
    if (top < depth && extent_is_known(outermost))
        expression_at(locator->vm->quotes, locator->file, outermost);
    return locate_within(locator, lineage, depth, 0, extent);
}
