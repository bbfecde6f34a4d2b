/* Rule sets and whole files: the report's chapters 7 and 9 to 12. */
#include "language/syntax/parser.h"

/* match "->" ["pre" | "post"] body */
static Syntax *parse_rule(Parser *parser, Syntax *(*body)(Parser *), bool has_order) {
    Syntax *match = parse_match(parser);
    expect(parser, TOKEN_ARROW);
    bool is_post =
        has_order && !accept_token(parser, TOKEN_PRE) && accept_token(parser, TOKEN_POST);
    Syntax *rule = make(parser, SYNTAX_RULE, match->offset, match, body(parser));
    rule->flag = is_post;
    return rule;
}

static Syntax *parse_attribution(Parser *parser) {
    return parse_rule(parser, parse_block, true);
}

static Syntax *parse_print_rule(Parser *parser) {
    Syntax *rule = parse_rule(parser, parse_program_text, false);
    accept_token(parser, TOKEN_SEMICOLON);
    return rule;
}

/* Both a block and a subnode may start with a brace; only a subnode holds a bare expression. */
static bool starts_block(const Parser *parser) {
    static const bool only_in_block[TOKEN_KINDS] = {
        [TOKEN_RIGHT_BRACE] = true, [TOKEN_VAR] = true,     [TOKEN_IF] = true,
        [TOKEN_WHILE] = true,       [TOKEN_FOREACH] = true, [TOKEN_DELETE] = true,
        [TOKEN_RETURN] = true};
    Parser ahead = *parser;
    if (!accept_token(&ahead, TOKEN_LEFT_BRACE))
        return false;
    if (only_in_block[current(&ahead)])
        return true;
    parse_expression(&ahead);
    return current(&ahead) != TOKEN_RIGHT_BRACE;
}

/* [block] subnode-constructor [block] */
static Syntax *parse_rewrite(Parser *parser) {
    Syntax *before = starts_block(parser) ? parse_block(parser) : NULL;
    Syntax *replacement = parse_subnode_constructor(parser);
    Syntax *after = current(parser) == TOKEN_LEFT_BRACE ? parse_block(parser) : NULL;
    return make(parser, SYNTAX_REWRITE, replacement->offset, before, replacement, after);
}

/* [(name | string) ":"] match "->" ["pre" | "post"] body [";"] */
static Syntax *parse_named_rule(Parser *parser, Syntax *(*body)(Parser *)) {
    String *name = NULL;
    if ((current(parser) == TOKEN_IDENTIFIER && !starts_rule(parser)) ||
        (current(parser) == TOKEN_STRING && peek(parser) == TOKEN_COLON)) {
        name = advance(parser).text;
        expect(parser, TOKEN_COLON);
    }
    Syntax *rule = parse_rule(parser, body, true);
    rule->name = name;
    accept_token(parser, TOKEN_SEMICOLON);
    return rule;
}

/* ["optional"] named-rule, whose body is a rewrite */
static Syntax *parse_group_member(Parser *parser) {
    bool is_optional = is_word(parser, "optional") && peek(parser) != TOKEN_COLON &&
                       accept_word(parser, "optional");
    Syntax *rule = parse_named_rule(parser, parse_rewrite);
    if (is_optional)
        rule->token = TOKEN_QUESTION;
    return rule;
}

/* "rules" "{" {group-member} "}" | rewrite */
static Syntax *parse_group_or_rewrite(Parser *parser) {
    uint32_t offset = here(parser);
    if (!accept_token(parser, TOKEN_RULES))
        return parse_rewrite(parser);
    Syntax *members = parse_braced(parser, parse_group_member);
    if (!members)
        fail_syntax(parser, offset, "this group has no rules");
    return make(parser, SYNTAX_GROUP, offset, members);
}

static Syntax *parse_transformation(Parser *parser) {
    return parse_named_rule(parser, parse_group_or_rewrite);
}

/* ("attribution" | ["inplace"] "transformation" | "print") "rules" [name] "{" {rule} "}" */
static Syntax *parse_rule_set(Parser *parser, Syntax *(*rule)(Parser *)) {
    Token kind = advance(parser);
    if (kind.kind == TOKEN_INPLACE)
        expect(parser, TOKEN_TRANSFORMATION);
    expect(parser, TOKEN_RULES);
    Token name = {.start = kind.start};
    if (current(parser) != TOKEN_LEFT_BRACE || kind.kind == TOKEN_INPLACE)
        name = expect(parser, TOKEN_IDENTIFIER);
    Syntax *set = named_by(parser, SYNTAX_RULE_SET, name, parse_braced(parser, rule));
    set->token = kind.kind;
    return set;
}

/* ("left" | "right" | "nonassoc") operator-terms ";" */
static Syntax *parse_priority(Parser *parser) {
    if (current(parser) != TOKEN_LEFT && current(parser) != TOKEN_RIGHT &&
        current(parser) != TOKEN_NONASSOC)
        fail_expecting(parser, "'left', 'right' or 'nonassoc'");
    Token side = advance(parser);
    Syntax *priority = make(parser, SYNTAX_PRIORITY, side.start, parse_operator_terms(parser));
    priority->token = side.kind;
    expect(parser, TOKEN_SEMICOLON);
    return priority;
}

/* "import" (word | string) | "library" string | "opset" name "=" operator-expression
   | "finding" string dictionary | "pattern" named-pattern | "table" name ("=" | "+=") expression */
static Syntax *parse_clause(Parser *parser) {
    if (accept_token(parser, TOKEN_IMPORT)) {
        Token unit = current(parser) == TOKEN_STRING ? advance(parser) : expect_word(parser);
        return named_by(parser, SYNTAX_IMPORT, unit, NULL);
    }
    if (accept_token(parser, TOKEN_LIBRARY))
        return named_by(parser, SYNTAX_LIBRARY, expect(parser, TOKEN_STRING), NULL);
    if (accept_token(parser, TOKEN_OPSET)) {
        Token name = expect(parser, TOKEN_IDENTIFIER);
        expect(parser, TOKEN_ASSIGN);
        return named_by(parser, SYNTAX_OPSET, name, parse_operator_expression(parser));
    }
    if (accept_word(parser, "finding")) {
        Token id = expect(parser, TOKEN_STRING);
        if (current(parser) != TOKEN_LEFT_BRACE)
            fail_expecting(parser, "'{'");
        return named_by(parser, SYNTAX_FINDING, id, parse_expression(parser));
    }
    if (accept_word(parser, "pattern"))
        return parse_named_pattern(parser);
    if (!accept_word(parser, "table"))
        fail_expecting(parser, "a function, a rule set, a state machine or a clause");
    Token name = expect(parser, TOKEN_IDENTIFIER);
    bool extends = accept_token(parser, TOKEN_PLUS_ASSIGN);
    if (!extends)
        expect(parser, TOKEN_ASSIGN);
    Syntax *table = named_by(parser, SYNTAX_TABLE, name, parse_expression(parser));
    table->flag = extends;
    return table;
}

/* function-definition | rule-set | machine | "operators" "{" {priority} "}" | clause ";" */
static Syntax *parse_definition(Parser *parser) {
    uint32_t offset = here(parser);
    switch (current(parser)) {
    case TOKEN_SUB: return parse_function_definition(parser);
    case TOKEN_ATTRIBUTION: return parse_rule_set(parser, parse_attribution);
    case TOKEN_INPLACE:
    case TOKEN_TRANSFORMATION: return parse_rule_set(parser, parse_transformation);
    case TOKEN_PRINT: return parse_rule_set(parser, parse_print_rule);
    case TOKEN_ABSTRACT:
    case TOKEN_STATE: return parse_machine(parser);
    case TOKEN_OPERATORS:
        advance(parser);
        return make(parser, SYNTAX_OPERATORS, offset, parse_braced(parser, parse_priority));
    default: break;
    }
    Syntax *clause = parse_clause(parser);
    expect(parser, TOKEN_SEMICOLON);
    return clause;
}

/* {definition} */
Syntax *parse_rule_file(AstlVm *vm, const RuleFile *file, Arena *arena) {
    Parser parser = {.arena = arena};
    lexer_start(&parser.lexer, vm, file);
    Chain definitions = {0};
    while (current(&parser) != TOKEN_END)
        chain_add(&definitions, parse_definition(&parser));
    return definitions.first;
}
