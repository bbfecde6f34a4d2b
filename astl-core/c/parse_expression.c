#include "c/parser.h"

#include <string.h>

/* The current token is the hole's name, after `signs` dollar signs. `length` tokens are taken. */
static Tree *hole_from(CParser *parser, const char *op, size_t signs, int length) {
    Token first = parser->at;
    Spelling name = text_spelling(parser->file->text, first);
    name = *name.start == '.' ? (Spelling){"_", 1}
                              : (Spelling){name.start + signs, name.length - signs};
    parser->at += length;
    return leaf_from(parser, op, first, first, name, name);
}

/* While skimming, passes over the brackets that open here, whatever they hold. */
static bool skips_brackets(CParser *parser) {
    Token close = parser->is_skimming ? closer(parser) : NO_TOKEN;
    parser->at = close == NO_TOKEN ? parser->at : close + 1;
    return close != NO_TOKEN;
}

/* typed-hole = "$" "(" type ")" word */
static Tree *parse_typed_hole(CParser *parser) {
    Token first = parser->at++;
    if (!looks_at(parser, 0, "(") || closer(parser) == NO_TOKEN)
        return give_up(parser, "a name right behind '$', or a type in parentheses");
    Token close = closer(parser);
    parser->at++;
    Tree *type = parse_type(parser, close);
    require(parser, ")");
    if (!looks_at_word(parser, 0) || looks_at_hole(parser, 0))
        return give_up(parser, "a name, as in '$(char *)name'");
    Tree *hole = hole_from(parser, "$", 0, 1);
    return NODE_FROM(parser, "$typed", first, first, type, hole);
}

/* `a < b > (c)` has template arguments only if `a` is a template, which the text does not tell. */
static bool may_compare(const CParser *parser, Token past) {
    for (int ahead = 1; parser->at + ahead < past; ahead++)
        if (looks_at_type_keyword(parser, ahead))
            return false;
    return !looks_at(parser, past - parser->at, "::") &&
           !looks_at(parser, past - 2 - parser->at, "< * &");
}

/* scoped-name = ["::"] word [template-arguments] {"::" word [template-arguments]}
   The literal is the last word, as in the compiler's tree, and the text has the scopes too. */
static Tree *parse_scoped_name(CParser *parser) {
    AstlVm *vm = parser->quotes->vm;
    Token first = parser->at, caret;
    Buffer scoped = {0};
    Spelling word;
    takes(parser, "::");
    do {
        if (!looks_at_name(parser, 0) || looks_at_hole(parser, 0))
            give_up(parser, "a name");
        word = text_spelling(parser->file->text, caret = parser->at++);
        buffer_add_text(vm, &scoped, scoped.count ? "::" : "");
        buffer_add(vm, &scoped, word.start, word.length);
        Token past = in_quote(parser) ? NO_TOKEN : past_template_arguments(parser, parser->at);
        if (past != NO_TOKEN && looks_at(parser, past - parser->at, "( ::") &&
            !(parser->is_skimming && may_compare(parser, past)))
            parser->at = past;
    } while (takes(parser, "::"));
    Tree *name =
        leaf_from(parser, "identifier", first, caret, word, (Spelling){scoped.items, scoped.count});
    vector_free(vm, &scoped);
    return name;
}

/* name = scoped-name | typed-hole | hole */
Tree *parse_name_or_hole(CParser *parser) {
    if (!looks_at_hole(parser, 0))
        return parse_scoped_name(parser);
    return looks_at(parser, 0, "$") ? parse_typed_hole(parser) : hole_from(parser, "$", 1, 1);
}

/* sequence = [hole] "..." */
Tree *parse_sequence(CParser *parser) {
    bool is_named = looks_at_hole(parser, 0) && !looks_at(parser, 0, "$");
    if (!looks_at_ellipsis(parser, is_named) || looks_at(parser, is_named + 3, ">"))
        return NULL;
    return hole_from(parser, "$...", 1, is_named + 3);
}

/* argument = assignment | type
   A macro's argument may be a type, or any other tokens. */
static Tree *parse_argument(CParser *parser, Token close) {
    Token end = find_ahead(parser, ",", close);
    CParser attempt = *parser;
    attempt.last = close - 1;
    Tree *argument = parse_level(&attempt, LEVEL_ASSIGNMENT);
    bool is_whole = !attempt.expected && (attempt.at == close || looks_at(&attempt, 0, ","));
    bool is_type = looks_at_type_keyword(parser, 0) || looks_at(parser, end - 1 - parser->at, "*");
    if (!is_whole && (is_type || !in_quote(parser)))
        return parse_type(parser, end);
    parser->at = attempt.expected ? attempt.failed_at : attempt.at;
    return attempt.expected ? give_up(parser, attempt.expected) : argument;
}

/* arguments = "(" [(sequence | argument) {"," (sequence | argument)}] ")" */
static Tree *parse_call(CParser *parser, Token first, Tree *callee) {
    AstlVm *vm = parser->quotes->vm;
    Token close = closer(parser);
    if (close == NO_TOKEN)
        close = parser->last + 1;
    Trees parts = {0};
    vector_push(vm, &parts, callee);
    for (bool has_more = ++parser->at < close; has_more; has_more = takes(parser, ",")) {
        Tree *sequence = parse_sequence(parser);
        Tree *argument = sequence ? sequence : parse_argument(parser, close);
        vector_push(vm, &parts, argument);
    }
    require(parser, ")");
    return node_from_list(parser, "function_call", first, written_at(parser->quotes, callee)->caret,
                          &parts);
}

/* element = sequence | [("." name | "[" conditional "]") "="] initializer */
static Tree *parse_element(CParser *parser) {
    Token first = parser->at;
    Tree *designator = parse_sequence(parser);
    if (designator)
        return designator;
    if (takes(parser, ".")) {
        designator = parse_name_or_hole(parser);
    } else if (takes(parser, "[")) {
        designator = parse_level(parser, LEVEL_CONDITIONAL);
        require(parser, "]");
    } else {
        return parse_initializer(parser);
    }
    require(parser, "=");
    Tree *value = parse_initializer(parser);
    return NODE_FROM(parser, "designation", first, first, designator, value);
}

/* initializer = assignment | "{" [element {"," element} [","]] "}" */
Tree *parse_initializer(CParser *parser) {
    Token first = parser->at;
    if (looks_at(parser, 0, "{") && skips_brackets(parser))
        return node_from(parser, "{}", first, first, NULL, 0);
    if (!takes(parser, "{"))
        return parse_level(parser, LEVEL_ASSIGNMENT);
    Trees elements = {0};
    for (bool has_more = go_deeper(parser); has_more && !looks_at(parser, 0, "}");) {
        Tree *element = parse_element(parser);
        vector_push(parser->quotes->vm, &elements, element);
        has_more = takes(parser, ",");
    }
    parser->depth--;
    require(parser, "}");
    return node_from_list(parser, "{}", first, first, &elements);
}

/* parenthesized = "(" expression ")" | "(" block ")"
   The statements of a block are read by themselves. */
static Tree *parse_parenthesized(CParser *parser) {
    Token first = parser->at, close = closer(parser);
    if (parser->is_skimming && close == NO_TOKEN)
        return give_up(parser, ")");
    if (parser->is_skimming ||
        (looks_at(parser, 1, "{") && close != NO_TOKEN && !in_quote(parser))) {
        parser->at = close + 1;
        return node_from(parser, "statement_expression", first, first, NULL, 0);
    }
    parser->at++;
    CParser before = *parser;
    Tree *inner = parse_level(parser, LEVEL_COMMA);
    require(parser, ")");
    if (parser->expected && parser->is_for_patch && close != NO_TOKEN) {
        *parser = before;
        parser->at = close + 1;
        inner = node_from(parser, "unparsed", first, first, NULL, 0);
    }
    written_at(parser->quotes, inner)->extent = (Extent){first, parser->at - 1};
    return inner;
}

/* named-cast = ("static_cast" "<" type ">" | type-keyword) parenthesized */
static Tree *parse_named_cast(CParser *parser) {
    bool has_angles = !looks_at_type_keyword(parser, 0);
    Token first = parser->at;
    Token past = has_angles ? past_template_arguments(parser, ++parser->at) : first + 1;
    if (past == NO_TOKEN)
        return give_up(parser, "a type in angle brackets");
    parser->at += has_angles;
    Tree *type = parse_type(parser, past - has_angles);
    parser->at = past;
    Tree *operand = looks_at(parser, 0, "(") ? parse_parenthesized(parser) : give_up(parser, "(");
    return NODE_FROM(parser, "cast_expression", first, first, type, operand);
}

/* within = "<..." expression "...>" */
static Tree *parse_within(CParser *parser) {
    Token first = parser->at;
    parser->at += 4;
    Tree *inner = parse_level(parser, LEVEL_COMMA);
    if (!looks_at_ellipsis(parser, 0) || !looks_at(parser, 3, ">"))
        return give_up(parser, "...>");
    parser->at += 4;
    return NODE_FROM(parser, "<...>", first, first, inner);
}

/* primary = literal | parenthesized | within | named-cast | name */
static Tree *parse_primary(CParser *parser) {
    Tree *literal = parse_literal(parser);
    if (literal)
        return literal;
    if (looks_at(parser, 0, "("))
        return parse_parenthesized(parser);
    if (looks_at(parser, 0, "<") && looks_at_ellipsis(parser, 1))
        return parse_within(parser);
    if (looks_at(parser, 0, "static_cast reinterpret_cast const_cast dynamic_cast") ||
        (!in_quote(parser) && looks_at(parser, 1, "(") &&
         looks_at(parser, 0, "char short int long unsigned float double")))
        return parse_named_cast(parser);
    return looks_at_name(parser, 0) || looks_at(parser, 0, "::") ? parse_name_or_hole(parser)
                                                                 : give_up(parser, "an expression");
}

/* suffixes = {arguments | "[" expression "]" | ("." | "->") name | "++" | "--"} */
static Tree *parse_suffixes(CParser *parser, Token first, Tree *operand) {
    while (looks_at(parser, 0, "( [ . -> ++ --") && !looks_at_ellipsis(parser, 0)) {
        Token sign = parser->at;
        const char *op = current_spelling(parser);
        if (parser->is_skimming && looks_at(parser, 0, "( [")) {
            operand = skips_brackets(parser) ? operand : give_up(parser, "a closing bracket");
        } else if (*op == '(') {
            operand = parse_call(parser, first, operand);
        } else if (takes(parser, "[")) {
            Tree *index = parse_level(parser, LEVEL_COMMA);
            require(parser, "]");
            operand = NODE_FROM(parser, "[]", first, sign, operand, index);
        } else if (takes(parser, "++") || takes(parser, "--")) {
            operand =
                NODE_FROM(parser, *op == '+' ? "postfix++" : "postfix--", first, sign, operand);
        } else {
            parser->at++;
            Tree *member = parse_name_or_hole(parser);
            operand = NODE_FROM(parser, op, first, sign, operand, member);
        }
    }
    parser->level = LEVEL_POSTFIX;
    return operand;
}

/* "(" type ")" */
static Tree *parse_type_in_parentheses(CParser *parser) {
    Token close = closer(parser);
    parser->at++;
    Tree *type = parse_type(parser, close);
    require(parser, ")");
    return type;
}

/* cast = "(" type ")" (unary | initializer suffixes) */
static Tree *parse_cast(CParser *parser) {
    Token first = parser->at;
    Tree *type = parse_type_in_parentheses(parser);
    if (!looks_at(parser, 0, "{")) {
        Tree *operand = parse_level(parser, LEVEL_PREFIX);
        parser->level = LEVEL_PREFIX;
        return NODE_FROM(parser, "cast_expression", first, first, type, operand);
    }
    Tree *values = parse_initializer(parser);
    return parse_suffixes(parser, first,
                          NODE_FROM(parser, "compound_literal", first, first, type, values));
}

/* measured = "(" type ")" | parenthesized suffixes
   The parentheses are not the operand's own. */
static Tree *parse_measured(CParser *parser) {
    if (opens_type(parser))
        return parse_type_in_parentheses(parser);
    Token first = parser->at;
    Tree *inner = parse_parenthesized(parser), *operand = parse_suffixes(parser, first, inner);
    if (operand == inner && !parser->is_skimming)
        written_at(parser->quotes, inner)->extent = (Extent){first + 1, parser->at - 2};
    return operand;
}

/* unary = prefix unary | "sizeof" measured | cast | primary suffixes */
static Tree *parse_unary(CParser *parser) {
    static const struct {
        const char *sign, *op;
    } prefixes[] = {{"*", "pointer_dereference"},
                    {"&", "address_of"},
                    {"!", "!"},
                    {"~", "~"},
                    {"-", "unary-"},
                    {"+", "unary+"},
                    {"++", "prefix++"},
                    {"--", "prefix--"},
                    {"&&", "label_address"},
                    {"sizeof", "sizeof"}};
    takes(parser, "__extension__");
    Token first = parser->at;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (!takes(parser, prefixes[i].sign))
            continue;
        bool is_enclosed = *prefixes[i].sign == 's' && looks_at(parser, 0, "(");
        Tree *operand = is_enclosed ? parse_measured(parser) : parse_level(parser, LEVEL_PREFIX);
        parser->level = LEVEL_PREFIX;
        return NODE_FROM(parser, prefixes[i].op, first, first, operand);
    }
    return opens_cast(parser) ? parse_cast(parser)
                              : parse_suffixes(parser, first, parse_primary(parser));
}

/* branches = "?" [expression] ":" conditional */
static Tree *parse_branches(CParser *parser, Token first, Tree *test) {
    Token sign = parser->at++;
    Tree *then = looks_at(parser, 0, ":") ? node_from(parser, "empty", parser->at, sign, NULL, 0)
                                          : parse_level(parser, LEVEL_COMMA);
    require(parser, ":");
    Tree *otherwise = parse_level(parser, LEVEL_CONDITIONAL);
    return NODE_FROM(parser, "conditional_expression", first, sign, test, then, otherwise);
}

/* expression = unary {binary-operator expression | branches}
   Only operators that bind at least as tightly as `least` are taken, so an assignment and a
   conditional are expressions from that level on. */
Tree *parse_level(CParser *parser, Level least) {
    if (!go_deeper(parser))
        return give_up(parser, "an expression");
    Token first = parser->at;
    Tree *left = parse_unary(parser);
    while (parser->at <= parser->last) {
        const char *op = current_spelling(parser);
        Level level = binary_level(op);
        if (level < least)
            break;
        if (level == LEVEL_CONDITIONAL) {
            left = parse_branches(parser, first, left);
        } else {
            Token sign = parser->at++;
            Tree *right = parse_level(parser, level == LEVEL_ASSIGNMENT ? level : level + 1);
            left = NODE_FROM(parser, op, first, sign, left, right);
        }
        parser->level = level;
    }
    parser->depth--;
    return left;
}

/* whole = initializer | expression */
Tree *parse_whole(CParser *parser) {
    parser->level = LEVEL_POSTFIX;
    Tree *written =
        looks_at(parser, 0, "{") ? parse_initializer(parser) : parse_level(parser, LEVEL_COMMA);
    return parser->expected || parser->at <= parser->last ? NULL : written;
}

const Written *expression_at(Quotes *quotes, const CodeFile *file, Extent extent) {
    extent = extent_without_parentheses(file->text, extent);
    Written *written = map_get(&quotes->parsed, KEY(file), place_key(extent.first, extent.last));
    if (written)
        return written;
    CParser parser = {quotes, file, extent.first, extent.last, .is_for_patch = true};
    Tree *whole = parse_whole(&parser);
    written = written_at(quotes, whole ? whole : give_up(&parser, "an expression"));
    map_put(quotes->vm, &quotes->parsed, KEY(file), place_key(extent.first, extent.last), written);
    return written;
}
