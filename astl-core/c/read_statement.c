/* A quote's statement is parsed to its leaves. One in a source file is parsed one level deep: its
 * parts become "unparsed" nodes, so that a macro or a directive in one of them spoils no other. */
#include "c/reader.h"

#include "language/runtime/vm.h"

static Tree *read_one(Reader *reader);

static Tree *nothing(Reader *reader) {
    return node_from(reader, "empty", reader->at, reader->at, NULL, 0);
}

/* The tokens up to `last`, which is NO_TOKEN if nobody can tell. */
static Tree *unparsed(Reader *reader, Token last) {
    Token first = reader->at;
    reader->at = last == NO_TOKEN ? reader->last : last + 1;
    Tree *part = node_from(reader, "unparsed", first, first, NULL, 0);
    written_for(reader, part)->extent = last == NO_TOKEN ? NO_EXTENT : (Extent){first, last};
    return part;
}

/* In a source file, all before the next of `ends` outside brackets. */
static Tree *read_expression(Reader *reader, const char *ends) {
    if (in_quote(reader))
        return read_level(reader, LEVEL_COMMA);
    Token end = reader->at;
    for (; end <= reader->last && !looks_at(reader, end - reader->at, ends); end++)
        if (text_partner(reader->file->text, end) > end)
            end = text_partner(reader->file->text, end);
    return unparsed(reader, end - 1);
}

static Tree *read_substatement(Reader *reader) {
    return in_quote(reader)
               ? read_one(reader)
               : unparsed(reader, extent_statement_end(reader->file->text, reader->at));
}

/* head = "(" expression ")" */
static Tree *read_head(Reader *reader) {
    require(reader, "(");
    Tree *head = read_expression(reader, ")");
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
    return is_declared && in_quote(reader) ? name - 1 : 0;
}

/* declaration = type name ["[" [expression] "]"] ["=" initializer] ";" */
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

/* clause = [expression] end */
static Tree *read_clause(Reader *reader, const char *end) {
    Tree *clause = looks_at(reader, 0, end) ? nothing(reader) : read_expression(reader, end);
    require(reader, end);
    return clause;
}

/* for = "for" "(" (declaration | clause) clause clause statement */
static Tree *read_for(Reader *reader, Token first) {
    require(reader, "(");
    Tree *start =
        declared_name_ahead(reader) ? read_one_declaration(reader) : read_clause(reader, ";");
    Tree *test = read_clause(reader, ";");
    Tree *step = read_clause(reader, ")");
    Tree *body = read_substatement(reader);
    return NODE_FROM(reader, "for", first, first, start, test, step, body);
}

/* The tree has a label beside its statement, not above it. */
static bool looks_at_label(const Reader *reader) {
    return looks_at(reader, 0, "case default") ||
           (looks_at_name(reader, 0) && looks_at(reader, 1, ":"));
}

/* block = "{" {sequence [";"] | statement} "}" */
static Tree *read_block(Reader *reader, Token first) {
    Trees statements = {0};
    while (reader->at <= reader->last && !looks_at(reader, 0, "}")) {
        Tree *statement = read_sequence(reader);
        if (statement)
            takes(reader, ";");
        else
            statement = looks_at_label(reader) ? read_one(reader) : read_substatement(reader);
        vector_push(reader->quotes->vm, &statements, statement);
    }
    require(reader, "}");
    return node_from_list(reader, "compound_statement", first, first, &statements);
}

/* controlling = "if" head statement ["else" statement] | ("while" | "switch") head statement */
static Tree *read_controlling(Reader *reader, const char *keyword, Token first) {
    Tree *parts[3] = {read_head(reader)};
    parts[1] = read_substatement(reader);
    parts[2] = *keyword == 'i' && takes(reader, "else") ? read_substatement(reader) : NULL;
    return node_from(reader, keyword, first, first, parts, parts[2] ? 3 : 2);
}

/* do = "do" statement "while" head ";" */
static Tree *read_do(Reader *reader, Token first) {
    Tree *body = read_substatement(reader);
    require(reader, "while");
    Tree *test = read_head(reader);
    require(reader, ";");
    return NODE_FROM(reader, "do", first, first, body, test);
}

/* simple = ("return" [expression] | "goto" expression | "break" | "continue") ";"
          | ("case" expression | "default") ":" */
static Tree *read_simple(Reader *reader, const char *keyword, Token first) {
    const char *end = is_name_among(keyword, "case default") ? ":" : ";";
    bool has_operand = is_name_among(keyword, "goto case") ||
                       (is_name_among(keyword, "return") && !looks_at(reader, 0, end));
    Tree *operand = has_operand ? read_expression(reader, end) : NULL;
    require(reader, end);
    return node_from(reader, keyword, first, first, &operand, has_operand);
}

static bool looks_at_keyword_statement(const Reader *reader) {
    return looks_at(reader, 0,
                    "{ ; if while switch do for return goto break continue case default");
}

/* keyword-statement = block | ";" | controlling | do | for | simple */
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

/* unmarked = declaration | name ":" | expression ";"
   A hole that nothing continues is a statement by itself, and so is `<... e ...>`. At the top of a
   quote, an expression needs no semicolon either. */
static Tree *read_unmarked(Reader *reader) {
    Token first = reader->at;
    if (declared_name_ahead(reader))
        return read_one_declaration(reader);
    if (in_quote(reader) && looks_at_type_keyword(reader, 0))
        return give_up(reader, "an expression, a statement or the declaration of one variable");
    if (looks_at_label(reader)) {
        Tree *name = read_name(reader);
        reader->at++;
        return NODE_FROM(reader, "label", first, first, name);
    }
    Tree *expression = read_expression(reader, ";");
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

/* statement = keyword-statement | unmarked */
static Tree *read_one(Reader *reader) {
    if (reader->at > reader->last || looks_at(reader, 0, "} else") || !go_deeper(reader))
        return give_up(reader, "a statement");
    Tree *statement =
        looks_at_keyword_statement(reader) ? read_keyword_statement(reader) : read_unmarked(reader);
    reader->depth--;
    return statement;
}

/* quote = statement | expression */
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

/* A block is asked for once for each match in it, so the result is kept. */
const Written *outer_statement(Quotes *quotes, const CodeFile *file, Token first) {
    Written *known = map_get(&quotes->parsed, KEY(file), place_key(NO_TOKEN, first));
    if (known || first < 0)
        return known;
    Reader reader = {quotes, file, first, .last = text_last_token(file->text)};
    bool is_label = looks_at_label(&reader);
    Token last = is_label ? NO_TOKEN : extent_statement_end(file->text, first);
    if (last != NO_TOKEN)
        reader.last = last;
    else if (!is_label && !looks_at(&reader, 0, "if while switch for"))
        return NULL;
    Written *statement = written_for(&reader, read_one(&reader));
    if (reader.expected)
        return NULL;
    statement->extent.last = is_label ? statement->extent.last : last;
    map_put(quotes->vm, &quotes->parsed, KEY(file), place_key(NO_TOKEN, first), statement);
    return statement;
}

/* {token} ["=" {token}] [";"] */
const Written *outer_declaration(Quotes *quotes, const CodeFile *file, Extent extent) {
    Reader reader = {quotes, file, extent.first, .last = extent.last};
    Tree *parts[2] = {read_expression(&reader, "= , ;")};
    parts[1] = takes(&reader, "=") ? read_expression(&reader, ";") : NULL;
    takes(&reader, ";");
    Tree *whole =
        node_from(&reader, "declaration", extent.first, extent.first, parts, parts[1] ? 2 : 1);
    return reader.at > reader.last ? written_for(&reader, whole) : NULL;
}
