/* The statements of a quote. */
#include "c/reader.h"

#include "language/runtime/vm.h"

static Tree *read_one(Reader *reader);

static Tree *nothing(Reader *reader) {
    return node_from(reader, "empty", reader->at, reader->at, NULL, 0);
}

/* "(" expression ")" */
static Tree *read_head(Reader *reader) {
    require(reader, "(");
    Tree *head = read_level(reader, LEVEL_COMMA);
    require(reader, ")");
    return head;
}

/* How far ahead the name of a declaration stands; 0 if none starts here. */
static int declared_name_ahead(const Reader *reader) {
    int name = 0;
    while ((looks_at_name(reader, name) || looks_at_type_keyword(reader, name)) ||
           (name > 0 && looks_at(reader, name, "*")))
        name++;
    bool is_declared =
        name > 1 && looks_at_name(reader, name - 1) && looks_at(reader, name, "= ; [");
    return is_declared ? name - 1 : 0;
}

/* type name ["[" [expression] "]"] ["=" initializer] ";" */
static Tree *read_one_declaration(Reader *reader) {
    Token first = reader->at, name = first + declared_name_ahead(reader);
    Tree *parts[3] = {read_type(reader, name)};
    parts[1] = read_name(reader);
    if (takes(reader, "[")) {
        parts[2] = looks_at(reader, 0, "]") ? nothing(reader) : read_level(reader, LEVEL_COMMA);
        require(reader, "]");
    }
    parts[0] = node_from(reader, "typed_declarator", first, name, parts, parts[2] ? 3 : 2);
    parts[1] = takes(reader, "=") ? read_initializer(reader) : NULL;
    require(reader, ";");
    return node_from(reader, "declaration", first, name, parts, parts[1] ? 2 : 1);
}

/* [expression] end */
static Tree *read_clause(Reader *reader, const char *end) {
    Tree *clause = looks_at(reader, 0, end) ? nothing(reader) : read_level(reader, LEVEL_COMMA);
    require(reader, end);
    return clause;
}

/* "(" (declaration | [expression] ";") [expression] ";" [expression] ")" statement */
static Tree *read_for(Reader *reader, Token first) {
    require(reader, "(");
    Tree *start =
        declared_name_ahead(reader) ? read_one_declaration(reader) : read_clause(reader, ";");
    Tree *test = read_clause(reader, ";");
    Tree *step = read_clause(reader, ")");
    Tree *body = read_one(reader);
    return NODE_FROM(reader, "for", first, first, start, test, step, body);
}

/* {sequence | statement} "}" */
static Tree *read_block(Reader *reader, Token first) {
    Trees statements = {0};
    while (reader->at <= reader->last && !looks_at(reader, 0, "}")) {
        Tree *statement = read_sequence(reader);
        if (statement)
            takes(reader, ";");
        else
            statement = read_one(reader);
        vector_push(reader->quotes->vm, &statements, statement);
    }
    require(reader, "}");
    return node_from_list(reader, "compound_statement", first, first, &statements);
}

static Tree *read_controlling(Reader *reader, const char *keyword, Token first) {
    Tree *parts[3] = {read_head(reader)};
    parts[1] = read_one(reader);
    parts[2] = *keyword == 'i' && takes(reader, "else") ? read_one(reader) : NULL;
    return node_from(reader, keyword, first, first, parts, parts[2] ? 3 : 2);
}

static Tree *read_do(Reader *reader, Token first) {
    Tree *body = read_one(reader);
    require(reader, "while");
    Tree *test = read_head(reader);
    require(reader, ";");
    return NODE_FROM(reader, "do", first, first, body, test);
}

/* A jump or a label of a switch. */
static Tree *read_simple(Reader *reader, const char *keyword, Token first) {
    const char *end = is_name_among(keyword, "case default") ? ":" : ";";
    bool has_operand = is_name_among(keyword, "goto case") ||
                       (is_name_among(keyword, "return") && !looks_at(reader, 0, end));
    Tree *operand = has_operand ? read_level(reader, LEVEL_COMMA) : NULL;
    require(reader, end);
    return node_from(reader, keyword, first, first, &operand, has_operand);
}

static bool looks_at_keyword_statement(const Reader *reader) {
    return looks_at(reader, 0,
                    "{ ; if while switch do for return goto break continue case default");
}

static Tree *read_keyword_statement(Reader *reader) {
    const char *keyword = current_spelling(reader);
    Token first = reader->at++;
    if (*keyword == '{')
        return read_block(reader, first);
    if (*keyword == ';')
        return node_from(reader, "empty", first, first, NULL, 0);
    if (is_name_among(keyword, "if while switch"))
        return read_controlling(reader, keyword, first);
    if (is_name_among(keyword, "do"))
        return read_do(reader, first);
    return is_name_among(keyword, "for") ? read_for(reader, first)
                                         : read_simple(reader, keyword, first);
}

/* A hole that nothing continues is a statement by itself, and so is `<... e ...>`. At the top of a
   quote, an expression needs no semicolon either. */
static Tree *read_unmarked(Reader *reader) {
    Token first = reader->at;
    if (declared_name_ahead(reader))
        return read_one_declaration(reader);
    if (looks_at_type_keyword(reader, 0))
        return give_up(reader, "an expression, a statement or the declaration of one variable");
    if (looks_at_name(reader, 0) && looks_at(reader, 1, ":")) {
        Tree *name = read_name(reader);
        reader->at++;
        return NODE_FROM(reader, "label", first, first, name);
    }
    Tree *expression = read_level(reader, LEVEL_COMMA);
    if (has_name(expression, "<...>")) {
        takes(reader, ";");
        return expression;
    }
    bool is_whole_quote = first == 0 && reader->at > reader->last;
    if (!looks_at(reader, 0, ";") && (is_whole_quote || has_name(expression, "$")))
        return expression;
    require(reader, ";");
    return NODE_FROM(reader, "expression_statement", first, first, expression);
}

static Tree *read_one(Reader *reader) {
    if (reader->at > reader->last || looks_at(reader, 0, "} else") || !go_deeper(reader))
        return give_up(reader, "a statement");
    Tree *statement =
        looks_at_keyword_statement(reader) ? read_keyword_statement(reader) : read_unmarked(reader);
    reader->depth--;
    return statement;
}

Tree *read_quote(Reader *reader) {
    if (reader->at > reader->last)
        return give_up(reader, "an expression or a statement");
    Tree *quote = read_one(reader);
    if (reader->at <= reader->last)
        give_up(reader, is_statement_node(quote)
                            ? "the end of the quote (several statements need braces around them)"
                            : "the end of the quote");
    return quote;
}
