/* State machines: the report's chapter 8. */
#include "language/syntax/parser.h"

static Syntax *parse_word(Parser *parser) {
    return named_by(parser, SYNTAX_NAME, expect_word(parser), NULL);
}

/* "at" ("*" | word {"or" word}) ["where" expression] */
static Syntax *parse_at(Parser *parser) {
    uint32_t offset = advance(parser).start;
    Syntax *types =
        accept_token(parser, TOKEN_STAR) ? NULL : parse_separated(parser, parse_word, TOKEN_OR);
    Syntax *condition = accept_token(parser, TOKEN_WHERE) ? parse_expression(parser) : NULL;
    return make(parser, SYNTAX_AT, offset, types, condition);
}

/* "->" (block | ("cache" "(" expression ")" | "close" | "cut" | "retract" | name) [block]) */
static Syntax *parse_action(Parser *parser) {
    expect(parser, TOKEN_ARROW);
    Token verb = parser->lexer.token;
    Syntax *argument = NULL;
    if (accept_token(parser, TOKEN_CACHE))
        argument = parse_parenthesized(parser);
    else if (verb.kind == TOKEN_CLOSE || verb.kind == TOKEN_CUT || verb.kind == TOKEN_RETRACT ||
             verb.kind == TOKEN_IDENTIFIER)
        advance(parser);
    else if (verb.kind != TOKEN_LEFT_BRACE)
        fail_expecting(parser, "a state, an action or a block");
    Syntax *block = current(parser) == TOKEN_LEFT_BRACE ? parse_block(parser) : NULL;
    Syntax *action = make(parser, SYNTAX_ACTION, verb.start, argument, block);
    action->token = verb.kind;
    action->name = verb.text;
    return action;
}

/* ["when" name {"or" name}] */
static Syntax *parse_states(Parser *parser) {
    return accept_token(parser, TOKEN_WHEN) ? parse_separated(parser, parse_name, TOKEN_OR) : NULL;
}

/* ["if" word {"or" word} ["and" states] | states] action */
static Syntax *parse_alternative(Parser *parser) {
    uint32_t offset = here(parser);
    Syntax *labels =
        accept_token(parser, TOKEN_IF) ? parse_separated(parser, parse_word, TOKEN_OR) : NULL;
    bool has_and = labels && accept_token(parser, TOKEN_AND);
    if (has_and && current(parser) != TOKEN_WHEN)
        fail_expecting(parser, "'when'");
    Syntax *states = has_and || !labels ? parse_states(parser) : NULL;
    return make(parser, SYNTAX_ALTERNATIVE, offset, labels, states, parse_action(parser));
}

/* An alternative that has a block and no action. */
static Syntax *parse_plain_block(Parser *parser, Syntax *states) {
    Syntax *block = parse_block(parser);
    Syntax *action = make(parser, SYNTAX_ACTION, block->offset, NULL, block);
    action->token = TOKEN_LEFT_BRACE;
    return make(parser, SYNTAX_ALTERNATIVE, block->offset, NULL, states, action);
}

/* "on" "close" states "->" block */
static Syntax *parse_handler(Parser *parser) {
    uint32_t offset = advance(parser).start;
    expect(parser, TOKEN_CLOSE);
    Syntax *states = parse_states(parser);
    expect(parser, TOKEN_ARROW);
    Syntax *handler =
        make(parser, SYNTAX_MACHINE_RULE, offset, NULL, NULL, parse_plain_block(parser, states));
    handler->token = TOKEN_ON;
    return handler;
}

/* (match | at | match at) ("->" "create" block | action | alternative {alternative}) */
static Syntax *parse_machine_rule(Parser *parser) {
    uint32_t offset = here(parser);
    Syntax *match = current(parser) == TOKEN_AT ? NULL : parse_match(parser);
    Syntax *at = current(parser) == TOKEN_AT ? parse_at(parser) : NULL;
    bool creates = current(parser) == TOKEN_ARROW && peek(parser) == TOKEN_CREATE;
    Chain alternatives = {0};
    if (creates) {
        advance(parser);
        advance(parser);
        chain_add(&alternatives, parse_plain_block(parser, NULL));
    } else {
        do
            chain_add(&alternatives, parse_alternative(parser));
        while (current(parser) == TOKEN_IF || current(parser) == TOKEN_WHEN);
    }
    Syntax *rule = make(parser, SYNTAX_MACHINE_RULE, offset, match, at, alternatives.first);
    rule->token = creates ? TOKEN_CREATE : TOKEN_ARROW;
    return rule;
}

/* ("shared" | "private") variable ";" */
static Syntax *parse_machine_variable(Parser *parser) {
    TokenKind sharing = advance(parser).kind;
    Syntax *variable = parse_variable(parser);
    variable->token = sharing;
    expect(parser, TOKEN_SEMICOLON);
    return variable;
}

/* machine-variable | function-definition | handler | machine-rule */
static Syntax *parse_member(Parser *parser) {
    switch (current(parser)) {
    case TOKEN_SHARED:
    case TOKEN_PRIVATE: return parse_machine_variable(parser);
    case TOKEN_SUB: return parse_function_definition(parser);
    case TOKEN_ON: return parse_handler(parser);
    default: break;
    }
    if (current(parser) != TOKEN_AT && !starts_rule(parser))
        fail_expecting(parser, "'shared', 'private', 'sub' or a rule");
    return parse_machine_rule(parser);
}

/* "state" "machine" name [":" name] "(" name {"," name} ")" "{" {member} "}"
   | "abstract" "state" "machine" name [":" name] "{" {member} "}" */
Syntax *parse_machine(Parser *parser) {
    bool is_abstract = accept_token(parser, TOKEN_ABSTRACT);
    expect(parser, TOKEN_STATE);
    expect(parser, TOKEN_MACHINE);
    Token name = expect(parser, TOKEN_IDENTIFIER);
    Syntax *base = accept_token(parser, TOKEN_COLON) ? parse_name(parser) : NULL;
    Syntax *states = NULL;
    if (!is_abstract) {
        expect(parser, TOKEN_LEFT_PAREN);
        states = parse_separated(parser, parse_name, TOKEN_COMMA);
        expect(parser, TOKEN_RIGHT_PAREN);
    }
    Syntax *machine =
        make(parser, SYNTAX_MACHINE, name.start, states, parse_braced(parser, parse_member), base);
    machine->name = name.text;
    machine->flag = is_abstract;
    return machine;
}
