/* Finds the text of a statement's expressions, from the statement's caret. Where the text is not
 * what the compiler says, or cannot be parsed, the nodes stay without it. */
#include "c/align.h"

#include "c/parser.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

/* In tokens. Aligning takes quadratic time at worst, and what is longer is a table. */
enum { LONGEST_EXPRESSION = 2000 };

typedef struct Spot {
    Quotes *quotes;
    const Visible *visible;
    const CodeFile *file;
    Token caret;
    Extent extent;
    bool is_from_macro;
    bool is_sure; /* the text has the statement's keyword where the compiler says */
} Spot;

static Spot spot_of(Quotes *quotes, const Tree *node, const Visible *visible) {
    AstlSiteInfo site = site_of(quotes->vm, node);
    const CodeFile *file = code_file(quotes, site.file);
    const Text *text = file->text;
    return (Spot){quotes,
                  visible,
                  file,
                  text_token_at(text, site.caret),
                  {text_token_at(text, site.first), text_token_at(text, site.last)},
                  site.macro_count > 0,
                  false};
}

static bool is_worth_reading(const Spot *spot, Extent extent) {
    if (!extent_is_known(extent) || extent.last - extent.first > LONGEST_EXPRESSION ||
        (spot->visible && !has_anchor(spot->file, extent)))
        return false;
    for (Token token = extent.first + 1; token <= extent.last; token++)
        if (text_follows_conditional(spot->file->text, token))
            return false;
    return true;
}

static CParser parser_for(const Spot *spot, const Tree *node, Extent extent) {
    return (CParser){.quotes = spot->quotes,
                     .file = spot->file,
                     .at = extent.first,
                     .last = extent.last,
                     .source = node->source,
                     .visible = spot->visible};
}

static void align_part(const Spot *spot, Tree *part, Extent extent) {
    if (related(spot->quotes, part, IS_READ) || related(spot->quotes, part, IS_UNREADABLE) ||
        !is_worth_reading(spot, extent))
        return;
    CParser parser = parser_for(spot, part, extent);
    Tree *written = parse_whole(&parser);
    if (written && (spot->is_sure || could_align(spot->quotes, written, part)))
        align(spot->quotes, written, part, spot->visible, false);
    else
        mark(spot->quotes, part, IS_UNREADABLE);
}

void align_alone(Quotes *quotes, Tree *expression) {
    if (!expression->header.is_pinned || !expression->source ||
        related(quotes, expression, IS_READ) || written_at(quotes, expression))
        return;
    Spot spot = spot_of(quotes, expression, NULL);
    align_part(&spot, expression, spot.extent);
}

/* ---- Expression statements and macros ------------------------------------------------------- */

static bool ends_statement_head(const Text *text, Token token) {
    return text_is(text, token, ")") &&
           is_among(text_spelling(text, text_partner(text, token) - 1), "if while for switch");
}

static bool is_label_colon(const Text *text, Token colon) {
    for (Token token = colon - 1; token >= 0 && colon - token < LONGEST_EXPRESSION; token--) {
        if (is_among(text_spelling(text, token), "; { } case default"))
            return true;
        if (text_is(text, token, "?"))
            break;
    }
    return false;
}

static Token statement_start(const Text *text, Token token) {
    for (Token caret = token; token > 0 && caret - token < LONGEST_EXPRESSION;) {
        Token before = token - 1;
        if (is_among(text_spelling(text, before), "; { } else do") ||
            ends_statement_head(text, before) ||
            (text_is(text, before, ":") && is_label_colon(text, before)))
            return token;
        Token partner = text_partner(text, before);
        token = partner >= 0 && partner < before ? partner : before;
    }
    return NO_TOKEN;
}

/* The compiler's range is missing if a macro's argument comes first or last. */
static Extent expression_in(const Spot *spot) {
    if (extent_is_known(spot->extent))
        return (Extent){spot->extent.first, spot->extent.last - 1};
    Token first = statement_start(spot->file->text, spot->caret);
    return (Extent){first, extent_statement_end(spot->file->text, first) - 1};
}

static Extent macro_use(const Spot *spot) {
    const Text *text = spot->file->text;
    bool has_arguments = text_is(text, spot->caret + 1, "(");
    return (Extent){spot->caret, has_arguments ? text_partner(text, spot->caret + 1) : spot->caret};
}

/* If one use makes several statements, the first stands for it. */
static void align_macro_statement(const Spot *spot, Tree *statement) {
    Quotes *quotes = spot->quotes;
    Extent use = macro_use(spot);
    if (!is_worth_reading(spot, use) ||
        !map_add(quotes->vm, &quotes->files_by_path, KEY(spot->file) + statement->source,
                 (uint64_t)use.first + 1))
        return;
    CParser parser = parser_for(spot, statement, use);
    Tree *written = parse_whole(&parser);
    if (!written)
        return;
    bool is_whole = text_is(spot->file->text, parser.at++, ";");
    if (is_whole)
        written = NODE_FROM(&parser, "expression_statement", use.first, use.first, written);
    align(quotes, written, statement, spot->visible, !is_whole);
}

/* ---- Other statements ----------------------------------------------------------------------- */

static Extent initializer_of(const Spot *spot) {
    Token last = spot->extent.last;
    Token sign = find_ahead(&(CParser){.file = spot->file, .at = spot->caret}, "=", last);
    return (Extent){sign + 1, last - text_is(spot->file->text, last, ";")};
}

static void align_after_keyword(const Spot *spot, const Tree *statement) {
    const Text *text = spot->file->text;
    const char *op = statement->name->bytes;
    Token open = spot->caret + 1;
    if (is_name_among(op, "return case")) {
        align_part(spot, statement->children[0], (Extent){open, spot->extent.last - 1});
    } else if (is_name_among(op, "do")) {
        open = text_partner(text, spot->extent.last - 1);
        align_part(spot, statement->children[1], extent_item(text, open, ";", 0));
    } else if (is_name_among(op, "if while switch for")) {
        for (unsigned i = 0; i < (*op == 'f' ? 3 : 1); i++)
            if (!is_statement_node(statement->children[i]) &&
                !has_name(statement->children[i], "declaration_list"))
                align_part(spot, statement->children[i], extent_item(text, open, ";", i));
    }
}

void align_parts(Quotes *quotes, Tree *statement, const Visible *visible) {
    if (!statement->header.is_pinned || !statement->source || related(quotes, statement, IS_READ) ||
        related(quotes, statement, IS_CHANGED))
        return;
    Spot spot = spot_of(quotes, statement, visible);
    const Text *text = spot.file->text;
    if (spot.caret == NO_TOKEN)
        return;
    if (has_name(statement, "expression_statement")) {
        Extent expression = expression_in(&spot);
        if (!spot.is_from_macro || expression.first != spot.caret ||
            expression.last != macro_use(&spot).last)
            align_part(&spot, statement->children[0], expression);
        else if (visible)
            align_macro_statement(&spot, statement);
    } else if (spot.is_from_macro && !text_is(text, spot.caret, statement->name->bytes)) {
        if (visible)
            align_macro_statement(&spot, statement);
    } else if (has_name(statement, "declaration")) {
        if (statement->arity == 2)
            align_part(&spot, statement->children[1], initializer_of(&spot));
    } else if (statement->arity && text_is(text, spot.caret, statement->name->bytes)) {
        spot.is_sure = true;
        align_after_keyword(&spot, statement);
    }
}
