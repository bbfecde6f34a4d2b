#include "c/parser.h"

#include "language/runtime/vm.h"

#define MAX_PARSE_DEPTH 200
#define TEXT_OF(number) #number
#define LIMIT_TEXT(number) "the limit of " TEXT_OF(number)

Spelling spelling_ahead(const CParser *parser, int ahead) {
    Token token = parser->at + ahead;
    return text_spelling(parser->file->text, token <= parser->last ? token : NO_TOKEN);
}

bool looks_at(const CParser *parser, int ahead, const char *words) {
    return parser->at + ahead <= parser->last && is_among(spelling_ahead(parser, ahead), words);
}

bool looks_at_word(const CParser *parser, int ahead) {
    return spelling_is_word(spelling_ahead(parser, ahead));
}

bool looks_at_hole(const CParser *parser, int ahead) {
    return in_quote(parser) && *spelling_ahead(parser, ahead).start == '$' &&
           looks_at_word(parser, ahead);
}

bool looks_at_ellipsis(const CParser *parser, int ahead) {
    return in_quote(parser) && looks_at(parser, ahead, ".") && looks_at(parser, ahead + 1, ".") &&
           looks_at(parser, ahead + 2, ".");
}

bool looks_at_name(const CParser *parser, int ahead) {
    return looks_at_word(parser, ahead) && !looks_at_type_keyword(parser, ahead) &&
           !looks_at(parser, ahead,
                     "if else while do for switch case default goto break continue return sizeof");
}

Token find_ahead(const CParser *parser, const char *words, Token end) {
    const Text *text = parser->file->text;
    Token token = parser->at;
    for (; token < end && !is_among(text_spelling(text, token), words); token++)
        if (text_partner(text, token) > token)
            token = text_partner(text, token);
    return token;
}

Token closer(const CParser *parser) {
    Token close = text_partner(parser->file->text, parser->at);
    return close > parser->at && close <= parser->last ? close : NO_TOKEN;
}

bool takes(CParser *parser, const char *token) {
    bool is_next = parser->at <= parser->last && text_is(parser->file->text, parser->at, token);
    parser->at += is_next;
    return is_next;
}

void require(CParser *parser, const char *token) {
    if (!takes(parser, token))
        give_up(parser, token);
}

Tree *give_up(CParser *parser, const char *expected) {
    if (!parser->expected) {
        parser->expected = expected;
        parser->failed_at = parser->at;
    }
    parser->at = parser->last + 1;
    return node_from(parser, "empty", parser->at, parser->at, NULL, 0);
}

bool go_deeper(CParser *parser) {
    if (parser->depth == MAX_PARSE_DEPTH)
        give_up(parser, "code that is nested less deeply than " LIMIT_TEXT(MAX_PARSE_DEPTH));
    else
        parser->depth++;
    return !parser->expected;
}

Tree *node_from(CParser *parser, const char *op, Token first, Token caret, Tree *const *subtrees,
                size_t count) {
    static Tree stand_in;
    if (parser->is_skimming)
        return &stand_in;
    AstlVm *vm = parser->quotes->vm;
    Written *written = ARENA_NEW(vm, lasting_arena(vm), Written);
    *written = (Written){.tree = pin(vm, tree_new(vm, symbol(vm, op), count)),
                         .file = parser->file,
                         .extent = {first, parser->at - 1},
                         .caret = caret};
    map_put(vm, &parser->quotes->nodes, KEY(written->tree), WRITTEN_AS, written);
    if (parser->is_for_patch && !parser->expected)
        map_put(vm, &parser->quotes->parsed, KEY(parser->file), place_key(first, parser->at - 1),
                written);
    for (size_t i = 0; i < count; i++) {
        written->tree->children[i] = hold(subtrees[i]);
        if (!subtrees[i]->is_token)
            written_at(parser->quotes, subtrees[i])->parent = written;
    }
    return written->tree;
}

Tree *node_from_list(CParser *parser, const char *op, Token first, Token caret, Trees *subtrees) {
    Tree *node = node_from(parser, op, first, caret, subtrees->items, subtrees->count);
    vector_free(parser->quotes->vm, subtrees);
    return node;
}

Tree *leaf_from(CParser *parser, const char *op, Token first, Token caret, Spelling literal,
                Spelling text) {
    Tree *token = parser->is_skimming ? NULL : written_token(parser->quotes->vm, literal, text);
    return NODE_FROM(parser, op, first, caret, token);
}

Tree *written_token(AstlVm *vm, Spelling literal, Spelling text) {
    return pin(vm, token_new(vm, symbol_of(vm, literal.start, literal.length),
                             symbol_of(vm, text.start, text.length)));
}

const char *current_spelling(const CParser *parser) {
    Spelling spelling = text_spelling(parser->file->text, parser->at);
    return interned_text(parser->quotes->vm, spelling.start, spelling.length);
}
