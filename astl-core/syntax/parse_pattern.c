/* Tree expressions: the report's chapter 6. */
#include "syntax/parser.h"

/* string | name */
static Syntax *parse_operator_term(Parser *parser) {
    if (current(parser) == TOKEN_IDENTIFIER)
        return parse_name(parser);
    if (current(parser) != TOKEN_STRING)
        fail_expecting(parser, "an operator in quotes, or the name of an opset");
    return parse_string(parser);
}

/* operator-term {operator-term} */
Syntax *parse_operator_terms(Parser *parser) {
    Chain terms = {0};
    do
        chain_add(&terms, parse_operator_term(parser));
    while (current(parser) == TOKEN_STRING || current(parser) == TOKEN_IDENTIFIER);
    return terms.first;
}

/* operator-term | "[" operator-terms "]" */
Syntax *parse_operator_expression(Parser *parser) {
    if (!accept_token(parser, TOKEN_LEFT_BRACKET))
        return parse_operator_term(parser);
    Syntax *terms = parse_operator_terms(parser);
    expect(parser, TOKEN_RIGHT_BRACKET);
    return terms;
}

/* ["as" name] */
static Syntax *parse_binding(Parser *parser, Syntax *node) {
    if (accept_token(parser, TOKEN_AS))
        node->name = expect(parser, TOKEN_IDENTIFIER).text;
    return node;
}

static Syntax *parse_pattern(Parser *parser);

/* pattern | regex ["as" name] | string | name ["..."] */
static Syntax *parse_subnode(Parser *parser) {
    if (current(parser) == TOKEN_LEFT_PAREN)
        return parse_pattern(parser);
    if (current(parser) == TOKEN_STRING)
        return parse_string(parser);
    if (opens_literal(&parser->lexer, 'm')) {
        Syntax *regex = make(parser, SYNTAX_REGEX, here(parser), NULL, NULL, NULL);
        regex->value = object_value(lex_regex(&parser->lexer));
        return parse_binding(parser, regex);
    }
    if (current(parser) != TOKEN_IDENTIFIER)
        fail_expecting(parser, "a tree expression, a string, a name or ')'");
    Syntax *name = parse_name(parser);
    return accept_token(parser, TOKEN_ELLIPSIS)
               ? make(parser, SYNTAX_SPLICE, name->offset, name, NULL, NULL)
               : name;
}

/* "(" operator-expression {subnode} ["*"] ")" ["as" name] */
static Syntax *parse_pattern(Parser *parser) {
    descend(parser);
    uint32_t offset = here(parser);
    if (!accept_token(parser, TOKEN_LEFT_PAREN))
        fail_expecting(parser, "a tree expression");
    Syntax *operators = parse_operator_expression(parser);
    Chain subnodes = {0};
    bool has_sequence = false;
    while (current(parser) != TOKEN_RIGHT_PAREN &&
           (has_sequence || current(parser) != TOKEN_STAR)) {
        chain_add(&subnodes, parse_subnode(parser));
        if (subnodes.last->kind == SYNTAX_SPLICE && has_sequence)
            fail_syntax(parser, subnodes.last->offset,
                        "only one name in a list of subnodes may be followed by '...'");
        has_sequence |= subnodes.last->kind == SYNTAX_SPLICE;
    }
    Syntax *pattern = make(parser, SYNTAX_PATTERN, offset, operators, subnodes.first, NULL);
    pattern->flag = accept_token(parser, TOKEN_STAR);
    expect(parser, TOKEN_RIGHT_PAREN);
    return ascend(parser, parse_binding(parser, pattern));
}

/* ["!"] "in" pattern */
static Syntax *parse_context(Parser *parser) {
    bool is_negated = accept_token(parser, TOKEN_BANG);
    uint32_t offset = expect(parser, TOKEN_IN).start;
    Syntax *context = make(parser, SYNTAX_CONTEXT, offset, parse_pattern(parser), NULL, NULL);
    context->flag = is_negated;
    return context;
}

/* pattern [context {"and" context}] ["where" expression] */
Syntax *parse_match(Parser *parser) {
    Syntax *pattern = parse_pattern(parser);
    bool has_contexts = current(parser) == TOKEN_IN || current(parser) == TOKEN_BANG;
    Syntax *contexts = has_contexts ? parse_separated(parser, parse_context, TOKEN_AND) : NULL;
    Syntax *condition = accept_token(parser, TOKEN_WHERE) ? parse_expression(parser) : NULL;
    return make(parser, SYNTAX_MATCH, pattern->offset, pattern, contexts, condition);
}
