#include "language/syntax/parser.h"

#include "language/runtime/limits.h"
#include "language/runtime/vm.h"

#include <string.h>

void chain_add(Chain *chain, Syntax *node) {
    *(chain->last ? &chain->last->next : &chain->first) = node;
    chain->last = node;
}

static _Noreturn void fail_too_deep(const Parser *parser, uint32_t offset) {
    fail_syntax(parser, offset, "this is nested deeper than the limit of %d", MAX_SYNTAX_DEPTH);
}

static void inherit(Syntax *node, const Syntax *children) {
    for (const Syntax *child = children; child; child = child->next) {
        node->assigns |= child->assigns;
        node->has_closures |= child->has_closures;
        node->height = max_size(node->height, child->height + 1U);
    }
}

Syntax *make_over(Parser *parser, SyntaxKind kind, uint32_t offset, Syntax *const children[3]) {
    Syntax *node = ARENA_NEW(parser->lexer.vm, parser->arena, Syntax);
    node->kind = kind;
    node->offset = offset;
    node->assigns = kind == SYNTAX_ASSIGN || kind == SYNTAX_INCREMENT || kind == SYNTAX_BIND;
    node->has_closures = kind == SYNTAX_FUNCTION || kind == SYNTAX_GROUP;
    inherit(node, node->first = children[0]);
    inherit(node, node->second = children[1]);
    inherit(node, node->third = children[2]);
    if (node->height > MAX_SYNTAX_DEPTH)
        fail_too_deep(parser, offset);
    return node;
}

Syntax *make_named(Parser *parser, SyntaxKind kind, uint32_t offset, String *name, Syntax *first) {
    Syntax *node = make(parser, kind, offset, first);
    node->name = name;
    AstlVm *vm = parser->lexer.vm;
    vm->program.mentions_open |= kind == SYNTAX_NAME && name == vm->names.open;
    return node;
}

Syntax *named_by(Parser *parser, SyntaxKind kind, Token name, Syntax *first) {
    return make_named(parser, kind, name.start, name.text, first);
}

Syntax *make_constant(Parser *parser, uint32_t offset, Value value) {
    Syntax *node = make(parser, SYNTAX_CONSTANT, offset, NULL);
    node->value = value;
    return node;
}

static bool any_mentions(const Syntax *list, const String *name) {
    while (list && !mentions_name(list, name))
        list = list->next;
    return list != NULL;
}

bool mentions_name(const Syntax *syntax, const String *name) {
    bool is_variable =
        syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_AS || syntax->kind == SYNTAX_REGEX;
    return (is_variable && name && syntax->name == name) || any_mentions(syntax->first, name) ||
           any_mentions(syntax->second, name) || any_mentions(syntax->third, name);
}

void descend(Parser *parser) {
    if (++parser->depth > MAX_SYNTAX_DEPTH)
        fail_too_deep(parser, here(parser));
}

Syntax *ascend(Parser *parser, Syntax *result) {
    parser->depth--;
    return result;
}

Token advance(Parser *parser) {
    Token left = parser->lexer.token;
    parser->previous_end = left.end;
    lex_from(&parser->lexer, left.end);
    return left;
}

TokenKind peek(const Parser *parser) {
    Lexer ahead = parser->lexer;
    lex_from(&ahead, ahead.token.end);
    return ahead.token.kind;
}

bool accept_token(Parser *parser, TokenKind kind) {
    if (current(parser) != kind)
        return false;
    advance(parser);
    return true;
}

bool is_word(const Parser *parser, const char *word) {
    return current(parser) == TOKEN_IDENTIFIER &&
           strcmp(parser->lexer.token.text->bytes, word) == 0;
}

bool accept_word(Parser *parser, const char *word) {
    return is_word(parser, word) && accept_token(parser, TOKEN_IDENTIFIER);
}

static _Noreturn void fail_before(const Parser *parser, uint32_t offset, const char *quote,
                                  const char *wanted) {
    Token found = parser->lexer.token;
    if (found.kind == TOKEN_END || found.kind == TOKEN_STRING || found.kind == TOKEN_QUOTE)
        fail_syntax(parser, offset, "expected %s%s%s, found %s", quote, wanted, quote,
                    token_spelling(found.kind));
    fail_syntax(parser, offset, "expected %s%s%s, found %s'%.60s'", quote, wanted, quote,
                found.kind >= FIRST_KEYWORD ? "the keyword " : "",
                found.text ? found.text->bytes : token_spelling(found.kind));
}

void fail_expecting(const Parser *parser, const char *wanted) {
    fail_before(parser, here(parser), "", wanted);
}

Token expect(Parser *parser, TokenKind kind) {
    /* A missing semicolon belongs to the line that lacks it, not to the next. */
    if (current(parser) != kind)
        fail_before(parser, kind == TOKEN_SEMICOLON ? parser->previous_end : here(parser),
                    kind >= FIRST_DELIMITER ? "'" : "", token_spelling(kind));
    return advance(parser);
}

Token expect_word(Parser *parser) {
    return current(parser) >= FIRST_KEYWORD ? advance(parser) : expect(parser, TOKEN_IDENTIFIER);
}

Syntax *parse_name(Parser *parser) {
    return named_by(parser, SYNTAX_NAME, expect(parser, TOKEN_IDENTIFIER), NULL);
}

Syntax *parse_string(Parser *parser) {
    Token string = expect(parser, TOKEN_STRING);
    return make_constant(parser, string.start, object_value(string.text));
}

Syntax *parse_separated(Parser *parser, Syntax *(*item)(Parser *), TokenKind separator) {
    Chain items = {0};
    do
        chain_add(&items, item(parser));
    while (accept_token(parser, separator));
    return items.first;
}

Syntax *parse_items(Parser *parser, Syntax *(*item)(Parser *), TokenKind closer) {
    Chain items = {0};
    while (current(parser) != closer) {
        chain_add(&items, item(parser));
        if (!accept_token(parser, TOKEN_COMMA))
            break;
    }
    expect(parser, closer);
    return items.first;
}

Syntax *parse_braced(Parser *parser, Syntax *(*item)(Parser *)) {
    uint32_t opening = expect(parser, TOKEN_LEFT_BRACE).start;
    Chain items = {0};
    while (!accept_token(parser, TOKEN_RIGHT_BRACE)) {
        if (current(parser) == TOKEN_END)
            fail_syntax(parser, opening, "this '{' is not closed");
        chain_add(&items, item(parser));
    }
    return items.first;
}
