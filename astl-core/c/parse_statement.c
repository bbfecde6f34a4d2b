/* A quote's statement is parsed to its leaves. One in a source file is parsed one level deep: its
 * parts become "unparsed" nodes, so that a macro or a directive in one of them spoils no other. */
#include "c/parser.h"

static Tree *parse_statement(CParser *parser);

static Tree *nothing(CParser *parser) {
    return node_from(parser, "empty", parser->at, parser->at, NULL, 0);
}

/* The tokens up to `last`, which is NO_TOKEN if nobody can tell. */
static Tree *unparsed(CParser *parser, Token last) {
    Token first = parser->at;
    parser->at = last == NO_TOKEN ? parser->last : last + 1;
    Tree *part = node_from(parser, "unparsed", first, first, NULL, 0);
    written_at(parser->quotes, part)->extent = last == NO_TOKEN ? NO_EXTENT : (Extent){first, last};
    return part;
}

/* In a source file, all before the next of `ends` outside brackets. */
static Tree *parse_expression(CParser *parser, const char *ends) {
    return in_quote(parser) ? parse_level(parser, LEVEL_COMMA)
                            : unparsed(parser, find_ahead(parser, ends, parser->last + 1) - 1);
}

static Tree *parse_substatement(CParser *parser) {
    return in_quote(parser)
               ? parse_statement(parser)
               : unparsed(parser, extent_statement_end(parser->file->text, parser->at));
}

/* head = "(" expression ")" */
static Tree *parse_head(CParser *parser) {
    require(parser, "(");
    Tree *head = parse_expression(parser, ")");
    require(parser, ")");
    return head;
}

/* How far ahead the name of a declaration stands; 0 if none starts here. */
static int declared_name_ahead(const CParser *parser) {
    int name = 0;
    while ((looks_at_name(parser, name) || looks_at_type_keyword(parser, name)) ||
           (name > 0 && looks_at(parser, name, "*")))
        name++;
    bool is_declared =
        name > 1 && looks_at_name(parser, name - 1) && looks_at(parser, name, "= ; [");
    return is_declared && in_quote(parser) ? name - 1 : 0;
}

/* declaration = type name ["[" [expression] "]"] ["=" initializer] ";" */
static Tree *parse_declaration(CParser *parser) {
    Token first = parser->at, name = first + declared_name_ahead(parser);
    Tree *parts[3] = {parse_type(parser, name)};
    parts[1] = parse_name_or_hole(parser);
    if (takes(parser, "[")) {
        parts[2] = looks_at(parser, 0, "]") ? nothing(parser) : parse_level(parser, LEVEL_COMMA);
        require(parser, "]");
    }
    parts[0] = node_from(parser, "typed_declarator", first, name, parts, parts[2] ? 3 : 2);
    parts[1] = takes(parser, "=") ? parse_initializer(parser) : NULL;
    require(parser, ";");
    return node_from(parser, "declaration", first, name, parts, parts[1] ? 2 : 1);
}

/* clause = [expression] end */
static Tree *parse_clause(CParser *parser, const char *end) {
    Tree *clause = looks_at(parser, 0, end) ? nothing(parser) : parse_expression(parser, end);
    require(parser, end);
    return clause;
}

/* for = "for" "(" (declaration | clause) clause clause statement */
static Tree *parse_for(CParser *parser, Token first) {
    require(parser, "(");
    Tree *start =
        declared_name_ahead(parser) ? parse_declaration(parser) : parse_clause(parser, ";");
    Tree *test = parse_clause(parser, ";");
    Tree *step = parse_clause(parser, ")");
    Tree *body = parse_substatement(parser);
    return NODE_FROM(parser, "for", first, first, start, test, step, body);
}

/* The tree has a label beside its statement, not above it. */
static bool looks_at_label(const CParser *parser) {
    return looks_at(parser, 0, "case default") ||
           (looks_at_name(parser, 0) && looks_at(parser, 1, ":"));
}

/* block = "{" {sequence [";"] | statement} "}" */
static Tree *parse_block(CParser *parser, Token first) {
    Trees statements = {0};
    while (parser->at <= parser->last && !looks_at(parser, 0, "}")) {
        Tree *statement = parse_sequence(parser);
        if (statement)
            takes(parser, ";");
        else
            statement =
                looks_at_label(parser) ? parse_statement(parser) : parse_substatement(parser);
        vector_push(parser->quotes->vm, &statements, statement);
    }
    require(parser, "}");
    return node_from_list(parser, "compound_statement", first, first, &statements);
}

/* controlling = "if" head statement ["else" statement] | ("while" | "switch") head statement */
static Tree *parse_controlling(CParser *parser, const char *keyword, Token first) {
    Tree *parts[3] = {parse_head(parser)};
    parts[1] = parse_substatement(parser);
    parts[2] = *keyword == 'i' && takes(parser, "else") ? parse_substatement(parser) : NULL;
    return node_from(parser, keyword, first, first, parts, parts[2] ? 3 : 2);
}

/* do = "do" statement "while" head ";" */
static Tree *parse_do(CParser *parser, Token first) {
    Tree *body = parse_substatement(parser);
    require(parser, "while");
    Tree *test = parse_head(parser);
    require(parser, ";");
    return NODE_FROM(parser, "do", first, first, body, test);
}

/* simple = ("return" [expression] | "goto" expression | "break" | "continue") ";"
          | ("case" expression | "default") ":" */
static Tree *parse_simple(CParser *parser, const char *keyword, Token first) {
    const char *end = is_name_among(keyword, "case default") ? ":" : ";";
    bool has_operand = is_name_among(keyword, "goto case") ||
                       (is_name_among(keyword, "return") && !looks_at(parser, 0, end));
    Tree *operand = has_operand ? parse_expression(parser, end) : NULL;
    require(parser, end);
    return node_from(parser, keyword, first, first, &operand, has_operand);
}

/* keyword-statement = block | ";" | controlling | do | for | simple */
static Tree *parse_keyword_statement(CParser *parser) {
    const char *keyword = current_spelling(parser);
    Token first = parser->at++;
    if (*keyword == '{')
        return parse_block(parser, first);
    if (*keyword == ';')
        return node_from(parser, "empty", first, first, NULL, 0);
    if (is_name_among(keyword, "if while switch"))
        return parse_controlling(parser, keyword, first);
    if (is_name_among(keyword, "do"))
        return parse_do(parser, first);
    return is_name_among(keyword, "for") ? parse_for(parser, first)
                                         : parse_simple(parser, keyword, first);
}

/* unmarked = declaration | name ":" | expression ";"
   A hole that nothing continues is a statement by itself, and so is `<... e ...>`. At the top of a
   quote, an expression needs no semicolon either. */
static Tree *parse_unmarked(CParser *parser) {
    Token first = parser->at;
    if (declared_name_ahead(parser))
        return parse_declaration(parser);
    if (in_quote(parser) && looks_at_type_keyword(parser, 0))
        return give_up(parser, "an expression, a statement or the declaration of one variable");
    if (looks_at_label(parser)) {
        Tree *name = parse_name_or_hole(parser);
        parser->at++;
        return NODE_FROM(parser, "label", first, first, name);
    }
    Tree *expression = parse_expression(parser, ";");
    if (has_name(expression, "<...>")) {
        takes(parser, ";");
        return expression;
    }
    bool is_whole_quote = first == 0 && parser->at > parser->last;
    if (!looks_at(parser, 0, ";") && (is_whole_quote || has_name(expression, "$")))
        return expression;
    require(parser, ";");
    return NODE_FROM(parser, "expression_statement", first, first, expression);
}

/* statement = keyword-statement | unmarked */
static Tree *parse_statement(CParser *parser) {
    if (parser->at > parser->last || looks_at(parser, 0, "} else") || !go_deeper(parser))
        return give_up(parser, "a statement");
    bool has_keyword =
        looks_at(parser, 0, "{ ; if while switch do for return goto break continue case default");
    Tree *statement = has_keyword ? parse_keyword_statement(parser) : parse_unmarked(parser);
    parser->depth--;
    return statement;
}

/* quote = statement | expression */
Tree *parse_quote(CParser *parser) {
    if (parser->at > parser->last)
        return give_up(parser, "an expression or a statement");
    Tree *quote = parse_statement(parser);
    if (parser->at <= parser->last)
        give_up(parser, is_statement_node(quote)
                            ? "the end of the quote (several statements need braces around them)"
                            : "the end of the quote");
    return quote;
}

/* A block is asked for once for each match in it, so the result is kept. */
const Written *outer_statement(Quotes *quotes, const CodeFile *file, Token first) {
    Written *known = map_get(&quotes->parsed, KEY(file), place_key(NO_TOKEN, first));
    if (known || first < 0)
        return known;
    CParser parser = {quotes, file, first, .last = text_last_token(file->text)};
    bool is_label = looks_at_label(&parser);
    Token last = is_label ? NO_TOKEN : extent_statement_end(file->text, first);
    if (last != NO_TOKEN)
        parser.last = last;
    else if (!is_label && !looks_at(&parser, 0, "if while switch for"))
        return NULL;
    Written *statement = written_at(quotes, parse_statement(&parser));
    if (parser.expected)
        return NULL;
    statement->extent.last = is_label ? statement->extent.last : last;
    map_put(quotes->vm, &quotes->parsed, KEY(file), place_key(NO_TOKEN, first), statement);
    return statement;
}

/* {token} ["=" {token}] [";"] */
const Written *outer_declaration(Quotes *quotes, const CodeFile *file, Extent extent) {
    CParser parser = {quotes, file, extent.first, .last = extent.last};
    Tree *parts[2] = {parse_expression(&parser, "= , ;")};
    parts[1] = takes(&parser, "=") ? parse_expression(&parser, ";") : NULL;
    takes(&parser, ";");
    Tree *whole =
        node_from(&parser, "declaration", extent.first, extent.first, parts, parts[1] ? 2 : 1);
    return parser.at > parser.last ? written_at(quotes, whole) : NULL;
}
