/* Statements and functions: the report's chapters 4 and 5. */
#include "language/syntax/parser.h"

/* "var" name ["=" expression] */
Syntax *parse_variable(Parser *parser) {
    expect(parser, TOKEN_VAR);
    Token name = expect(parser, TOKEN_IDENTIFIER);
    Syntax *value = accept_token(parser, TOKEN_ASSIGN) ? parse_expression(parser) : NULL;
    return named_by(parser, SYNTAX_VAR, name, value);
}

/* keyword "(" expression ")" block */
static Syntax *parse_guarded_block(Parser *parser, SyntaxKind kind) {
    uint32_t offset = advance(parser).start;
    Syntax *test = parse_parenthesized(parser);
    return make(parser, kind, offset, test, parse_block(parser));
}

/* "if" "(" expression ")" block {"elsif" "(" expression ")" block} ["else" block] */
static Syntax *parse_if(Parser *parser) {
    Chain branches = {0};
    do
        chain_add(&branches, parse_guarded_block(parser, SYNTAX_BRANCH));
    while (current(parser) == TOKEN_ELSIF);
    if (current(parser) == TOKEN_ELSE) {
        uint32_t offset = advance(parser).start;
        if (current(parser) == TOKEN_IF)
            fail_syntax(parser, offset, "'else if' is written 'elsif'");
        chain_add(&branches, make(parser, SYNTAX_BRANCH, offset, NULL, parse_block(parser)));
    }
    return make(parser, SYNTAX_IF, branches.first->offset, branches.first);
}

/* "foreach" (name | "(" name "," name ")") "in" "(" expression ")" block */
static Syntax *parse_foreach(Parser *parser) {
    uint32_t offset = advance(parser).start;
    bool is_pair = accept_token(parser, TOKEN_LEFT_PAREN);
    Syntax *names = parse_name(parser);
    if (is_pair) {
        expect(parser, TOKEN_COMMA);
        names->next = parse_name(parser);
        expect(parser, TOKEN_RIGHT_PAREN);
    }
    expect(parser, TOKEN_IN);
    Syntax *collection = parse_parenthesized(parser);
    return make(parser, SYNTAX_FOREACH, offset, names, collection, parse_block(parser));
}

/* variable | "delete" designator | "return" [expression] | expression */
static Syntax *parse_simple_statement(Parser *parser) {
    uint32_t offset = here(parser);
    if (current(parser) == TOKEN_VAR)
        return parse_variable(parser);
    if (accept_token(parser, TOKEN_RETURN))
        return make(parser, SYNTAX_RETURN, offset,
                    current(parser) == TOKEN_SEMICOLON ? NULL : parse_expression(parser));
    if (!accept_token(parser, TOKEN_DELETE))
        return parse_expression(parser);
    Syntax *entry = parse_expression(parser);
    if (entry->kind != SYNTAX_FIELD && entry->kind != SYNTAX_KEY)
        fail_syntax(parser, entry->offset, "only a key of a dictionary can be deleted");
    return make(parser, SYNTAX_DELETE, offset, entry);
}

/* if | "while" "(" expression ")" block | foreach | simple-statement ";" */
static Syntax *parse_statement(Parser *parser) {
    switch (current(parser)) {
    case TOKEN_IF: return parse_if(parser);
    case TOKEN_WHILE: return parse_guarded_block(parser, SYNTAX_WHILE);
    case TOKEN_FOREACH: return parse_foreach(parser);
    default: break;
    }
    Syntax *statement = parse_simple_statement(parser);
    expect(parser, TOKEN_SEMICOLON);
    return statement;
}

/* "{" {statement} "}" */
Syntax *parse_block(Parser *parser) {
    uint32_t offset = here(parser);
    descend(parser);
    return ascend(parser,
                  make(parser, SYNTAX_BLOCK, offset, parse_braced(parser, parse_statement)));
}

/* "(" [name {"," name}] ")" */
Syntax *parse_parameters(Parser *parser) {
    expect(parser, TOKEN_LEFT_PAREN);
    bool is_empty = current(parser) == TOKEN_RIGHT_PAREN;
    Syntax *names = is_empty ? NULL : parse_separated(parser, parse_name, TOKEN_COMMA);
    expect(parser, TOKEN_RIGHT_PAREN);
    return names;
}

/* [parameters] block */
Syntax *parse_function(Parser *parser, uint32_t offset, String *name) {
    bool has_list = current(parser) == TOKEN_LEFT_PAREN;
    Syntax *parameters = has_list ? parse_parameters(parser) : NULL;
    Syntax *function = make(parser, SYNTAX_FUNCTION, offset, parameters, parse_block(parser));
    function->name = name;
    function->flag = !has_list;
    return function;
}

/* "sub" name function */
Syntax *parse_function_definition(Parser *parser) {
    expect(parser, TOKEN_SUB);
    Token name = expect(parser, TOKEN_IDENTIFIER);
    return parse_function(parser, name.start, name.text);
}
