/* Tree expressions: the report's chapter 6, and the forms of patterns that we add. */
#include "language/runtime/vm.h"
#include "language/syntax/parser.h"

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

static Syntax *parse_pattern(Parser *parser);

static Syntax *make_any(Parser *parser) {
    return make(parser, SYNTAX_ANY, advance(parser).start, NULL);
}

/* "*" | pattern | name "..." */
static Syntax *parse_subnode(Parser *parser) {
    bool is_star = current(parser) == TOKEN_STAR;
    Syntax *subnode = is_star ? make_any(parser) : parse_pattern(parser);
    if (is_star || (subnode->kind == SYNTAX_NAME && accept_token(parser, TOKEN_ELLIPSIS)))
        return make(parser, SYNTAX_SPLICE, subnode->offset, subnode);
    return subnode;
}

static bool touches_parenthesis(const Parser *parser) {
    return current(parser) == TOKEN_IDENTIFIER &&
           parser->lexer.file->text[parser->lexer.token.end] == '(';
}

/* Whether the report could read it as the start of a node: an operator, and perhaps subnodes. */
static bool could_start_node(const Syntax *pattern) {
    return pattern->kind == SYNTAX_NAME || (pattern->kind == SYNTAX_USE && pattern->flag) ||
           is_constant_of(pattern, TYPE_STRING);
}

/* name "(" [pattern {"," pattern}] ")" | name
   To the report, `a("b" c)` is a name and then a node. So may `a("b")` be: only the compiler knows
   whether there is a pattern `a`. */
static Syntax *parse_name_or_use(Parser *parser) {
    bool has_list = touches_parenthesis(parser);
    Syntax *name = parse_name(parser);
    if (!has_list || peek(parser) == TOKEN_LEFT_BRACKET)
        return name;
    Parser before = *parser;
    advance(parser);
    Syntax *arguments = current(parser) == TOKEN_RIGHT_PAREN
                            ? NULL
                            : parse_separated(parser, parse_pattern, TOKEN_COMMA);
    bool is_ambiguous = arguments && !arguments->next && could_start_node(arguments);
    if (is_ambiguous && current(parser) != TOKEN_RIGHT_PAREN) {
        *parser = before;
        return name;
    }
    expect(parser, TOKEN_RIGHT_PAREN);
    Syntax *use = make_named(parser, SYNTAX_USE, name->offset, name->name, arguments);
    use->flag = is_ambiguous;
    return use;
}

/* "[" [subnode {"," subnode} [","]] "]" */
static Syntax *parse_list_pattern(Parser *parser) {
    uint32_t offset = advance(parser).start;
    Syntax *items = parse_items(parser, parse_subnode, TOKEN_RIGHT_BRACKET);
    return make(parser, SYNTAX_ITEMS, offset, NULL, items);
}

/* Behind "(": whether a pattern follows, and not an operator. */
static bool starts_group(const Parser *parser) {
    Parser ahead = *parser;
    if (opens_literal(&ahead.lexer, 'm'))
        return true;
    if (current(parser) != TOKEN_STRING && current(parser) != TOKEN_IDENTIFIER)
        return starts_rule(parser) || current(parser) == TOKEN_QUESTION ||
               (current(parser) == TOKEN_NUMBER && peek(parser) == TOKEN_OR);
    if (touches_parenthesis(parser) && !could_start_node(parse_name_or_use(&ahead)))
        return true;
    if (here(&ahead) == here(parser))
        advance(&ahead);
    return current(&ahead) == TOKEN_OR || current(&ahead) == TOKEN_AND ||
           current(&ahead) == TOKEN_WHERE;
}

/* "(" operator-expression {subnode} ")" | "(" guarded-pattern ")" */
static Syntax *parse_node_or_group(Parser *parser) {
    uint32_t offset = advance(parser).start;
    if (starts_group(parser)) {
        Syntax *group = parse_guarded_pattern(parser);
        expect(parser, TOKEN_RIGHT_PAREN);
        return group;
    }
    Syntax *operators = parse_operator_expression(parser);
    Chain subnodes = {0};
    while (!accept_token(parser, TOKEN_RIGHT_PAREN)) {
        chain_add(&subnodes, parse_subnode(parser));
        Syntax *last = subnodes.last;
        const Syntax *use = last->kind == SYNTAX_AS ? last->first : last;
        if (use->kind == SYNTAX_USE && use->flag)
            vector_push(parser->lexer.vm, &parser->lexer.vm->program.ambiguous_uses,
                        (AmbiguousUse){parser->lexer.file, last});
    }
    return make(parser, SYNTAX_PATTERN, offset, operators, subnodes.first);
}

/* "<..." guarded-pattern "...>" */
static Syntax *parse_within(Parser *parser) {
    uint32_t offset = advance(parser).start;
    expect(parser, TOKEN_ELLIPSIS);
    Syntax *inner = parse_guarded_pattern(parser);
    if (!accept_token(parser, TOKEN_ELLIPSIS) || !accept_token(parser, TOKEN_GREATER))
        fail_expecting(parser, "'...>'");
    return make(parser, SYNTAX_WITHIN, offset, inner);
}

/* regex ["as" name] */
static Syntax *parse_regex(Parser *parser) {
    Syntax *regex = make(parser, SYNTAX_REGEX, here(parser), NULL);
    regex->value = object_value(lex_regex(&parser->lexer));
    if (accept_token(parser, TOKEN_AS))
        regex->name = expect(parser, TOKEN_IDENTIFIER).text;
    return regex;
}

/* node | group | list | within | quote | string | number | "?" | regex | name | use */
static Syntax *parse_primary(Parser *parser) {
    switch (current(parser)) {
    case TOKEN_LEFT_PAREN: return parse_node_or_group(parser);
    case TOKEN_LEFT_BRACKET: return parse_list_pattern(parser);
    case TOKEN_LESS: return parse_within(parser);
    case TOKEN_QUOTE: return parser->lexer.vm->hooks.parse_quoted_pattern(parser);
    case TOKEN_STRING: return parse_string(parser);
    case TOKEN_NUMBER: return parse_number(parser);
    case TOKEN_QUESTION: return make_any(parser);
    case TOKEN_IDENTIFIER:
        return opens_literal(&parser->lexer, 'm') ? parse_regex(parser) : parse_name_or_use(parser);
    default: fail_expecting(parser, "a tree expression, a string, a name or ')'");
    }
}

/* {"!"} primary */
static Syntax *parse_negation(Parser *parser) {
    descend(parser);
    uint32_t offset = here(parser);
    if (!accept_token(parser, TOKEN_BANG))
        return ascend(parser, parse_primary(parser));
    return ascend(parser, make(parser, SYNTAX_UNLESS, offset, parse_negation(parser)));
}

/* negation ["as" name] */
static Syntax *parse_unary(Parser *parser) {
    Syntax *pattern = parse_negation(parser);
    if (!accept_token(parser, TOKEN_AS))
        return pattern;
    return make_named(parser, SYNTAX_AS, pattern->offset, expect(parser, TOKEN_IDENTIFIER).text,
                      pattern);
}

static bool starts_context(const Parser *parser) {
    return current(parser) == TOKEN_IN ||
           (current(parser) == TOKEN_BANG && peek(parser) == TOKEN_IN);
}

/* An "and" that joins two patterns, not two contexts. */
static bool accept_and(Parser *parser) {
    Parser behind = *parser;
    if (!accept_token(&behind, TOKEN_AND) || starts_context(&behind))
        return false;
    *parser = behind;
    return true;
}

static Syntax *joined(Parser *parser, SyntaxKind kind, Syntax *patterns) {
    return patterns->next ? make(parser, kind, patterns->offset, patterns) : patterns;
}

/* unary {"and" unary} */
static Syntax *parse_conjunction(Parser *parser) {
    Chain patterns = {0};
    do
        chain_add(&patterns, parse_unary(parser));
    while (accept_and(parser));
    return joined(parser, SYNTAX_BOTH, patterns.first);
}

/* conjunction {"or" conjunction} */
static Syntax *parse_pattern(Parser *parser) {
    return joined(parser, SYNTAX_EITHER, parse_separated(parser, parse_conjunction, TOKEN_OR));
}

/* pattern ["where" disjunction] */
Syntax *parse_guarded_pattern(Parser *parser) {
    Syntax *pattern = parse_pattern(parser);
    if (starts_context(parser))
        fail_syntax(parser, here(parser), "only a rule's whole pattern can have a context");
    if (!accept_token(parser, TOKEN_WHERE))
        return pattern;
    return make(parser, SYNTAX_GUARD, pattern->offset, pattern, parse_disjunction(parser));
}

/* name parameters "=" guarded-pattern */
Syntax *parse_named_pattern(Parser *parser) {
    Token name = expect(parser, TOKEN_IDENTIFIER);
    Syntax *parameters = parse_parameters(parser);
    expect(parser, TOKEN_ASSIGN);
    Syntax *definition =
        make(parser, SYNTAX_NAMED_PATTERN, name.start, parameters, parse_guarded_pattern(parser));
    definition->name = name.text;
    return definition;
}

bool starts_rule(const Parser *parser) {
    TokenKind kind = current(parser);
    return kind == TOKEN_LEFT_PAREN || kind == TOKEN_QUOTE || kind == TOKEN_BANG ||
           kind == TOKEN_LESS || touches_parenthesis(parser);
}

/* A pattern for a whole node, which a name or a string is not. */
static Syntax *parse_rule_pattern(Parser *parser) {
    if (!starts_rule(parser))
        fail_expecting(parser, "a tree expression");
    return parse_pattern(parser);
}

/* ["!"] "in" pattern */
static Syntax *parse_context(Parser *parser) {
    bool is_negated = accept_token(parser, TOKEN_BANG);
    uint32_t offset = expect(parser, TOKEN_IN).start;
    Syntax *context = make(parser, SYNTAX_CONTEXT, offset, parse_rule_pattern(parser));
    context->flag = is_negated;
    return context;
}

/* pattern [context {"and" context}] ["where" expression] */
Syntax *parse_match(Parser *parser) {
    Syntax *pattern = parse_rule_pattern(parser);
    bool has_contexts = current(parser) == TOKEN_IN || current(parser) == TOKEN_BANG;
    Syntax *contexts = has_contexts ? parse_separated(parser, parse_context, TOKEN_AND) : NULL;
    Syntax *condition = accept_token(parser, TOKEN_WHERE) ? parse_expression(parser) : NULL;
    return make(parser, SYNTAX_MATCH, pattern->offset, pattern, contexts, condition);
}
