/* A type is kept as its text. The work is to tell it from an expression. */
#include "c/parser.h"

#include "c/names.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { LONGEST_TEMPLATE_ARGUMENTS = 64 };

bool looks_at_type_keyword(const CParser *parser, int ahead) {
    return looks_at(parser, ahead,
                    "int char void unsigned const struct long short float double signed union enum "
                    "volatile static extern register _Bool _Complex _Atomic __int128 typeof "
                    "__typeof__ __typeof");
}

Token past_template_arguments(const CParser *parser, Token open) {
    int depth = 0;
    for (int ahead = open - parser->at; ahead < LONGEST_TEMPLATE_ARGUMENTS; ahead++) {
        depth += looks_at(parser, ahead, "<") - looks_at(parser, ahead, ">") -
                 2 * looks_at(parser, ahead, ">>");
        if (depth <= 0)
            return depth == 0 && parser->at + ahead > open ? parser->at + ahead + 1 : NO_TOKEN;
        if (!looks_at_word(parser, ahead) && !looks_at(parser, ahead, "< > >> :: , * &") &&
            !text_is_literal(parser->file->text, parser->at + ahead))
            break;
    }
    return NO_TOKEN;
}

/* How far ahead the parentheses that open here close; 0 if none do. */
static int closes_ahead(const CParser *parser) {
    return looks_at(parser, 0, "(") && closer(parser) != NO_TOKEN ? closer(parser) - parser->at : 0;
}

bool opens_type(const CParser *parser) {
    int close = closes_ahead(parser);
    return close && looks_at_word(parser, 1) &&
           (looks_at_type_keyword(parser, 1) || looks_at_type_keyword(parser, 2) ||
            looks_at(parser, close - 1, "* & const restrict __restrict"));
}

/* The tree lacks local typedefs, macros, and C++'s types. Of those, only macros are put in
   parentheses for no reason, and they are in capitals. */
static bool names_type(const CParser *parser, const String *name) {
    const Tree *declared = find_declared(parser->quotes, parser->source, parser->visible, name);
    if (declared)
        return strcmp(describe_object(parser->quotes->vm, declared).kind, "type") == 0;
    return looks_at(parser, 3, "(") ||
           (parser->visible && strpbrk(name->bytes, "abcdefghijklmnopqrstuvwxyz"));
}

/* `(a) - b` depends on what `a` is. A quote has no reason to put a lone name in parentheses, unless
   it is a hole. */
bool opens_cast(const CParser *parser) {
    int close = closes_ahead(parser);
    if (!close || !looks_at_word(parser, 1))
        return false;
    if (opens_type(parser))
        return true;
    for (int ahead = 2; ahead < close; ahead += 2)
        if (!looks_at(parser, ahead, "::"))
            return false;
    Token next = parser->at + close + 1;
    if (looks_at_name(parser, close + 1) || looks_at(parser, close + 1, "sizeof ~ ! {") ||
        (next <= parser->last && text_is_literal(parser->file->text, next)))
        return true;
    if (close != 2 || !looks_at(parser, 3, "( - + * &"))
        return false;
    if (in_quote(parser))
        return !looks_at_hole(parser, 1) || looks_at(parser, 3, "(");
    Spelling name = spelling_ahead(parser, 1);
    return names_type(parser, symbol_of(parser->quotes->vm, name.start, name.length));
}

/* With blanks as the compiler's spelling of a type has them. */
static void add_type_token(const CParser *parser, Buffer *text) {
    AstlVm *vm = parser->quotes->vm;
    bool follows_word = looks_at_word(parser, -1) || looks_at(parser, -1, ",");
    if (text->count && follows_word && (looks_at_word(parser, 0) || looks_at(parser, 0, "* & ( [")))
        buffer_add_char(vm, text, ' ');
    buffer_add_text(vm, text, current_spelling(parser));
}

/* type = {token} [hole] {token} */
Tree *parse_type(CParser *parser, Token end) {
    AstlVm *vm = parser->quotes->vm;
    Token first = parser->at;
    if (in_quote(parser) && !looks_at_word(parser, 0))
        return give_up(parser, "a type");
    Buffer text = {0};
    Tree *hole = NULL;
    while (parser->at < end && !parser->expected) {
        if (!looks_at_hole(parser, 0)) {
            add_type_token(parser, &text);
            parser->at++;
        } else if (looks_at(parser, 0, "$") ||
                   (parser->at > first && (hole || looks_at(parser, -1, "* [ (")))) {
            hole = give_up(parser, "a type with at most one '$' name, before any '*'");
        } else {
            hole = parse_name_or_hole(parser);
        }
    }
    Spelling spelling = {text.count ? text.items : "", text.count};
    Tree *type = hole ? NODE_FROM(parser, "type_name", first, first, hole,
                                  written_token(vm, spelling, spelling))
                      : leaf_from(parser, "type_name", first, first, spelling, spelling);
    vector_free(vm, &text);
    return type;
}
