/* Expressions: the report's chapter 3. */
#include "language/runtime/integer.h"
#include "language/runtime/vm.h"
#include "language/syntax/parser.h"

/* "(" expression ")" */
Syntax *parse_parenthesized(Parser *parser) {
    expect(parser, TOKEN_LEFT_PAREN);
    Syntax *inner = parse_expression(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    return inner;
}

/* (word | string) "->" expression */
static Syntax *parse_pair(Parser *parser) {
    Token key = current(parser) == TOKEN_STRING ? advance(parser) : expect_word(parser);
    expect(parser, TOKEN_ARROW);
    return named_by(parser, SYNTAX_PAIR, key, parse_expression(parser));
}

/* "(" string {subnode-constructor}, up to the ")" */
static Syntax *parse_open_tree(Parser *parser) {
    uint32_t offset = expect(parser, TOKEN_LEFT_PAREN).start;
    String *op = expect(parser, TOKEN_STRING).text;
    Chain subnodes = {0};
    while (current(parser) != TOKEN_RIGHT_PAREN)
        chain_add(&subnodes, parse_subnode_constructor(parser));
    return make_named(parser, SYNTAX_TREE, offset, op, subnodes.first);
}

/* (name | string | quote | "{" expression "}" | "(" string {subnode-constructor} ")") ["..."] ["as"
 * name]
 */
Syntax *parse_subnode_constructor(Parser *parser) {
    descend(parser);
    Syntax *subnode;
    if (current(parser) == TOKEN_IDENTIFIER) {
        subnode = parse_name(parser);
    } else if (current(parser) == TOKEN_STRING) {
        subnode = parse_string(parser);
    } else if (current(parser) == TOKEN_QUOTE) {
        subnode = parser->lexer.vm->hooks.parse_quoted_constructor(parser);
    } else if (current(parser) == TOKEN_LEFT_PAREN) {
        subnode = parse_open_tree(parser);
        advance(parser);
    } else if (accept_token(parser, TOKEN_LEFT_BRACE)) {
        subnode = parse_expression(parser);
        expect(parser, TOKEN_RIGHT_BRACE);
    } else {
        fail_expecting(parser, "a subtree");
    }
    if (current(parser) == TOKEN_ELLIPSIS)
        subnode = make(parser, SYNTAX_SPLICE, advance(parser).start, subnode);
    if (accept_token(parser, TOKEN_AS))
        subnode = named_by(parser, SYNTAX_BIND, expect(parser, TOKEN_IDENTIFIER), subnode);
    return ascend(parser, subnode);
}

/* "<(" string {subnode-constructor} ")>" */
static Syntax *parse_tree_constructor(Parser *parser) {
    advance(parser);
    Syntax *tree = parse_open_tree(parser);
    Token *closer = &parser->lexer.token;
    if (parser->lexer.file->text[closer->end] != '>')
        fail_expecting(parser, "')>'");
    closer->end++;
    advance(parser);
    return tree;
}

Syntax *parse_number(Parser *parser) {
    Token digits = advance(parser);
    Value number = integer_parse(parser->lexer.vm, digits.text->bytes, digits.text->length);
    if (is_object(number))
        pin(parser->lexer.vm, number.object);
    return make_constant(parser, digits.start, number);
}

/* "regex" regular-expression | name */
static Syntax *parse_regex_or_name(Parser *parser) {
    Parser ahead = *parser;
    if (!accept_word(&ahead, "regex") || !opens_literal(&ahead.lexer, 'm'))
        return parse_name(parser);
    uint32_t offset = advance(parser).start;
    return make_constant(parser, offset, object_value(lex_regex(&parser->lexer)));
}

/* name | literal | "null" | "(" expression ")" | aggregate | tree-constructor | quote | "sub"
 * function */
static Syntax *parse_atom(Parser *parser) {
    uint32_t offset = here(parser);
    switch (current(parser)) {
    case TOKEN_IDENTIFIER: return parse_regex_or_name(parser);
    case TOKEN_STRING: return parse_string(parser);
    case TOKEN_QUOTE: return parser->lexer.vm->hooks.parse_quoted_constructor(parser);
    case TOKEN_NUMBER: return parse_number(parser);
    case TOKEN_NULL: return make_constant(parser, advance(parser).start, NULL_VALUE);
    case TOKEN_LEFT_PAREN: return parse_parenthesized(parser);
    case TOKEN_SUB: return parse_function(parser, advance(parser).start, NULL);
    case TOKEN_LEFT_BRACKET:
        advance(parser);
        return make(parser, SYNTAX_LIST, offset,
                    parse_items(parser, parse_expression, TOKEN_RIGHT_BRACKET));
    case TOKEN_LEFT_BRACE:
        advance(parser);
        return make(parser, SYNTAX_DICT, offset,
                    parse_items(parser, parse_pair, TOKEN_RIGHT_BRACE));
    default:
        if (current(parser) == TOKEN_LESS && peek(parser) == TOKEN_LEFT_PAREN)
            return parse_tree_constructor(parser);
        fail_expecting(parser, "an expression");
    }
}

static Syntax *designator(const Parser *parser, Syntax *node) {
    if (node->kind < SYNTAX_NAME || node->kind > SYNTAX_INDEX)
        fail_syntax(parser, node->offset, "expected a variable, or a key or element of one");
    return node;
}

static Syntax *make_increment(Parser *parser, Token sign, Syntax *operand, bool is_postfix) {
    Syntax *node = make(parser, SYNTAX_INCREMENT, sign.start, designator(parser, operand));
    node->token = sign.kind;
    node->flag = is_postfix;
    return node;
}

static Syntax *parse_selector(Parser *parser, SyntaxKind kind, Syntax *owner, TokenKind closer) {
    uint32_t offset = advance(parser).start;
    Syntax *selector = parse_expression(parser);
    expect(parser, closer);
    return make(parser, kind, offset, owner, selector);
}

/* atom {"." word | "{" expression "}" | "[" expression "]" | "(" arguments ")"} ["++" | "--"] */
static Syntax *parse_postfix(Parser *parser) {
    Syntax *node = parse_atom(parser);
    for (;;) {
        if (accept_token(parser, TOKEN_DOT)) {
            node = named_by(parser, SYNTAX_FIELD, expect_word(parser), node);
        } else if (current(parser) == TOKEN_LEFT_BRACE) {
            node = parse_selector(parser, SYNTAX_KEY, node, TOKEN_RIGHT_BRACE);
        } else if (current(parser) == TOKEN_LEFT_BRACKET) {
            node = parse_selector(parser, SYNTAX_INDEX, node, TOKEN_RIGHT_BRACKET);
        } else if (accept_token(parser, TOKEN_LEFT_PAREN)) {
            node = make(parser, SYNTAX_CALL, node->offset, node,
                        parse_items(parser, parse_expression, TOKEN_RIGHT_PAREN));
        } else if (current(parser) == TOKEN_INCREMENT || current(parser) == TOKEN_DECREMENT) {
            return make_increment(parser, advance(parser), node, true);
        } else {
            return node;
        }
    }
}

/* {"-" | "!"} [("++" | "--" | "exists")] postfix */
static Syntax *parse_factor(Parser *parser) {
    Token first = parser->lexer.token;
    if (accept_token(parser, TOKEN_MINUS) || accept_token(parser, TOKEN_BANG)) {
        descend(parser);
        Syntax *operand = ascend(parser, parse_factor(parser));
        return make(parser, first.kind == TOKEN_BANG ? SYNTAX_NOT : SYNTAX_NEGATE, first.start,
                    operand);
    }
    if (accept_token(parser, TOKEN_INCREMENT) || accept_token(parser, TOKEN_DECREMENT))
        return make_increment(parser, first, parse_postfix(parser), false);
    if (accept_token(parser, TOKEN_EXISTS))
        return make(parser, SYNTAX_EXISTS, first.start, designator(parser, parse_postfix(parser)));
    return parse_postfix(parser);
}

static const uint8_t priorities[TOKEN_KINDS] = {
    [TOKEN_EITHER] = 3,     [TOKEN_BOTH] = 4,    [TOKEN_SEARCH] = 5,        [TOKEN_AMPERSAND] = 6,
    [TOKEN_TIMES] = 7,      [TOKEN_EQUAL] = 8,   [TOKEN_NOT_EQUAL] = 8,     [TOKEN_LESS] = 8,
    [TOKEN_LESS_EQUAL] = 8, [TOKEN_GREATER] = 8, [TOKEN_GREATER_EQUAL] = 8, [TOKEN_PLUS] = 9,
    [TOKEN_MINUS] = 9,      [TOKEN_STAR] = 10,   [TOKEN_DIV] = 10,          [TOKEN_MOD] = 10,
    [TOKEN_CARET] = 11,
};

/* "matches" ["all"] guarded-pattern */
static Syntax *parse_matches(Parser *parser, Syntax *subject) {
    uint32_t offset = advance(parser).start;
    bool wants_all = accept_word(parser, "all");
    Syntax *match = make(parser, SYNTAX_MATCHES, offset, subject, parse_guarded_pattern(parser));
    match->flag = wants_all;
    return match;
}

static int priority_here(const Parser *parser) {
    return priorities[is_word(parser, "matches") ? TOKEN_SEARCH : current(parser)];
}

/* factor {operator factor | matches}, for the operators above priority `floor`. Only "^" groups to
   the right, and only "=~" takes a regular expression. */
static Syntax *parse_binary(Parser *parser, int floor) {
    descend(parser);
    Syntax *left = parse_factor(parser);
    while (priority_here(parser) > floor) {
        if (current(parser) == TOKEN_IDENTIFIER) {
            left = parse_matches(parser, left);
            continue;
        }
        Token op = advance(parser);
        uint32_t offset = here(parser);
        Syntax *right = op.kind == TOKEN_SEARCH && opens_literal(&parser->lexer, 'm')
                            ? make_constant(parser, offset, object_value(lex_regex(&parser->lexer)))
                            : parse_binary(parser, priorities[op.kind] - (op.kind == TOKEN_CARET));
        left = make(parser, SYNTAX_BINARY, op.start, left, right);
        left->token = op.kind;
        if (op.kind == TOKEN_SEARCH && current(parser) == TOKEN_SEARCH)
            fail_syntax(parser, here(parser), "a second '=~' needs parentheses");
    }
    return ascend(parser, left);
}

Syntax *parse_disjunction(Parser *parser) {
    return parse_binary(parser, 0);
}

/* binary ["?" conditional ":" conditional] */
static Syntax *parse_conditional(Parser *parser) {
    Syntax *test = parse_disjunction(parser);
    if (current(parser) != TOKEN_QUESTION)
        return test;
    uint32_t offset = advance(parser).start;
    descend(parser);
    Syntax *then = parse_conditional(parser);
    expect(parser, TOKEN_COLON);
    return ascend(parser,
                  make(parser, SYNTAX_CONDITIONAL, offset, test, then, parse_conditional(parser)));
}

/* conditional | designator ("=" | "&=" | "+=" | "-=") expression */
Syntax *parse_expression(Parser *parser) {
    Syntax *left = parse_conditional(parser);
    TokenKind kind = current(parser);
    if (kind != TOKEN_ASSIGN && kind != TOKEN_APPEND_ASSIGN && kind != TOKEN_PLUS_ASSIGN &&
        kind != TOKEN_MINUS_ASSIGN)
        return left;
    designator(parser, left);
    uint32_t offset = advance(parser).start;
    descend(parser);
    Syntax *assignment = make(parser, SYNTAX_ASSIGN, offset, left, parse_expression(parser));
    assignment->token = kind;
    return ascend(parser, assignment);
}
