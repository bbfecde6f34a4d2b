#include "c/reader.h"

#include "language/runtime/vm.h"

#include <string.h>

/* The current token is the hole's name, after `signs` dollar signs. `length` tokens are taken. */
static Tree *hole_from(Reader *reader, const char *op, size_t signs, int length) {
    Token first = reader->at;
    Spelling name = text_spelling(reader->file->text, first);
    name = *name.start == '.' ? (Spelling){"_", 1}
                              : (Spelling){name.start + signs, name.length - signs};
    reader->at += length;
    return leaf_from(reader, op, first, first, name, name);
}

/* The end of the brackets that open here, or NO_TOKEN. */
static Token closer(const Reader *reader) {
    Token close = text_partner(reader->file->text, reader->at);
    return close > reader->at && close <= reader->last ? close : NO_TOKEN;
}

/* While skimming, passes over the brackets that open here, whatever they hold. */
static bool skips_brackets(Reader *reader) {
    Token close = reader->is_skimming ? closer(reader) : NO_TOKEN;
    reader->at = close == NO_TOKEN ? reader->at : close + 1;
    return close != NO_TOKEN;
}

/* typed-hole = "$" "(" type ")" word */
static Tree *read_typed_hole(Reader *reader) {
    Token first = reader->at++;
    if (!looks_at(reader, 0, "(") || closer(reader) == NO_TOKEN)
        return give_up(reader, "a name right behind '$', or a type in parentheses");
    Token close = closer(reader);
    reader->at++;
    Tree *type = read_type(reader, close);
    require(reader, ")");
    if (!looks_at_word(reader, 0) || looks_at_hole(reader, 0))
        return give_up(reader, "a name, as in '$(char *)name'");
    Tree *hole = hole_from(reader, "$", 0, 1);
    return NODE_FROM(reader, "$typed", first, first, type, hole);
}

/* `a < b > (c)` has template arguments only if `a` is a template, which the text does not tell. */
static bool may_compare(const Reader *reader, Token past) {
    for (int ahead = 1; reader->at + ahead < past; ahead++)
        if (looks_at_type_keyword(reader, ahead))
            return false;
    return !looks_at(reader, past - reader->at, "::") &&
           !looks_at(reader, past - 2 - reader->at, "< * &");
}

/* scoped-name = ["::"] word [template-arguments] {"::" word [template-arguments]}
   The literal is the last word, as in the compiler's tree, and the text has the scopes too. */
static Tree *read_scoped_name(Reader *reader) {
    AstlVm *vm = reader->quotes->vm;
    Token first = reader->at, caret;
    Buffer scoped = {0};
    Spelling word;
    takes(reader, "::");
    do {
        if (!looks_at_name(reader, 0) || looks_at_hole(reader, 0))
            give_up(reader, "a name");
        word = text_spelling(reader->file->text, caret = reader->at++);
        buffer_add_text(vm, &scoped, scoped.count ? "::" : "");
        buffer_add(vm, &scoped, word.start, word.length);
        Token past = in_quote(reader) ? NO_TOKEN : past_template_arguments(reader, reader->at);
        if (past != NO_TOKEN && looks_at(reader, past - reader->at, "( ::") &&
            !(reader->is_skimming && may_compare(reader, past)))
            reader->at = past;
    } while (takes(reader, "::"));
    Tree *name =
        leaf_from(reader, "identifier", first, caret, word, (Spelling){scoped.items, scoped.count});
    vector_free(vm, &scoped);
    return name;
}

/* name = scoped-name | typed-hole | hole */
Tree *read_name(Reader *reader) {
    if (!looks_at_hole(reader, 0))
        return read_scoped_name(reader);
    return looks_at(reader, 0, "$") ? read_typed_hole(reader) : hole_from(reader, "$", 1, 1);
}

/* sequence = [hole] "..." */
Tree *read_sequence(Reader *reader) {
    bool is_named = looks_at_hole(reader, 0) && !looks_at(reader, 0, "$");
    if (!looks_at_ellipsis(reader, is_named) || looks_at(reader, is_named + 3, ">"))
        return NULL;
    return hole_from(reader, "$...", 1, is_named + 3);
}

/* The comma or `close` that ends the item here. */
static Token item_end(const Reader *reader, Token close) {
    const Text *text = reader->file->text;
    Token token = reader->at;
    for (; token < close && !text_is(text, token, ","); token++)
        if (text_partner(text, token) > token)
            token = text_partner(text, token);
    return token;
}

/* argument = assignment | type
   A macro's argument may be a type, or any other tokens. */
static Tree *read_argument(Reader *reader, Token close) {
    Token end = item_end(reader, close);
    Reader attempt = *reader;
    attempt.last = close - 1;
    Tree *argument = read_level(&attempt, LEVEL_ASSIGNMENT);
    bool is_whole = !attempt.expected && (attempt.at == close || looks_at(&attempt, 0, ","));
    bool is_type = looks_at_type_keyword(reader, 0) || looks_at(reader, end - 1 - reader->at, "*");
    if (!is_whole && (is_type || !in_quote(reader)))
        return read_type(reader, end);
    reader->at = attempt.expected ? attempt.failed_at : attempt.at;
    return attempt.expected ? give_up(reader, attempt.expected) : argument;
}

/* arguments = "(" [(sequence | argument) {"," (sequence | argument)}] ")" */
static Tree *read_call(Reader *reader, Token first, Tree *callee) {
    AstlVm *vm = reader->quotes->vm;
    Token close = closer(reader);
    if (close == NO_TOKEN)
        close = reader->last + 1;
    Trees parts = {0};
    vector_push(vm, &parts, callee);
    for (bool has_more = ++reader->at < close; has_more; has_more = takes(reader, ",")) {
        Tree *sequence = read_sequence(reader);
        Tree *argument = sequence ? sequence : read_argument(reader, close);
        vector_push(vm, &parts, argument);
    }
    require(reader, ")");
    return node_from_list(reader, "function_call", first, written_for(reader, callee)->caret,
                          &parts);
}

/* element = sequence | [("." name | "[" conditional "]") "="] initializer */
static Tree *read_element(Reader *reader) {
    Token first = reader->at;
    Tree *designator = read_sequence(reader);
    if (designator)
        return designator;
    if (takes(reader, ".")) {
        designator = read_name(reader);
    } else if (takes(reader, "[")) {
        designator = read_level(reader, LEVEL_CONDITIONAL);
        require(reader, "]");
    } else {
        return read_initializer(reader);
    }
    require(reader, "=");
    Tree *value = read_initializer(reader);
    return NODE_FROM(reader, "designation", first, first, designator, value);
}

/* initializer = assignment | "{" [element {"," element} [","]] "}" */
Tree *read_initializer(Reader *reader) {
    Token first = reader->at;
    if (looks_at(reader, 0, "{") && skips_brackets(reader))
        return node_from(reader, "{}", first, first, NULL, 0);
    if (!takes(reader, "{"))
        return read_level(reader, LEVEL_ASSIGNMENT);
    Trees elements = {0};
    for (bool has_more = go_deeper(reader); has_more && !looks_at(reader, 0, "}");) {
        Tree *element = read_element(reader);
        vector_push(reader->quotes->vm, &elements, element);
        has_more = takes(reader, ",");
    }
    reader->depth--;
    require(reader, "}");
    return node_from_list(reader, "{}", first, first, &elements);
}

/* parenthesized = "(" expression ")" | "(" block ")"
   The statements of a block are read by themselves. */
static Tree *read_parenthesized(Reader *reader) {
    Token first = reader->at, close = closer(reader);
    if (reader->is_skimming && close == NO_TOKEN)
        return give_up(reader, ")");
    if (reader->is_skimming ||
        (looks_at(reader, 1, "{") && close != NO_TOKEN && !in_quote(reader))) {
        reader->at = close + 1;
        return node_from(reader, "statement_expression", first, first, NULL, 0);
    }
    reader->at++;
    Reader before = *reader;
    Tree *inner = read_level(reader, LEVEL_COMMA);
    require(reader, ")");
    if (reader->expected && reader->is_for_patch && close != NO_TOKEN) {
        *reader = before;
        reader->at = close + 1;
        inner = node_from(reader, "unparsed", first, first, NULL, 0);
    }
    written_for(reader, inner)->extent = (Extent){first, reader->at - 1};
    return inner;
}

/* named-cast = ("static_cast" "<" type ">" | type-keyword) parenthesized */
static Tree *read_named_cast(Reader *reader) {
    bool has_angles = !looks_at_type_keyword(reader, 0);
    Token first = reader->at;
    Token past = has_angles ? past_template_arguments(reader, ++reader->at) : first + 1;
    if (past == NO_TOKEN)
        return give_up(reader, "a type in angle brackets");
    reader->at += has_angles;
    Tree *type = read_type(reader, past - has_angles);
    reader->at = past;
    Tree *operand = looks_at(reader, 0, "(") ? read_parenthesized(reader) : give_up(reader, "(");
    return NODE_FROM(reader, "cast_expression", first, first, type, operand);
}

/* within = "<..." expression "...>" */
static Tree *read_within(Reader *reader) {
    Token first = reader->at;
    reader->at += 4;
    Tree *inner = read_level(reader, LEVEL_COMMA);
    if (!looks_at_ellipsis(reader, 0) || !looks_at(reader, 3, ">"))
        return give_up(reader, "...>");
    reader->at += 4;
    return NODE_FROM(reader, "<...>", first, first, inner);
}

/* primary = literal | parenthesized | within | named-cast | name */
static Tree *read_primary(Reader *reader) {
    Tree *literal = read_literal(reader);
    if (literal)
        return literal;
    if (looks_at(reader, 0, "("))
        return read_parenthesized(reader);
    if (looks_at(reader, 0, "<") && looks_at_ellipsis(reader, 1))
        return read_within(reader);
    if (looks_at(reader, 0, "static_cast reinterpret_cast const_cast dynamic_cast") ||
        (!in_quote(reader) && looks_at(reader, 1, "(") &&
         looks_at(reader, 0, "char short int long unsigned float double")))
        return read_named_cast(reader);
    return looks_at_name(reader, 0) || looks_at(reader, 0, "::") ? read_name(reader)
                                                                 : give_up(reader, "an expression");
}

/* suffixes = {arguments | "[" expression "]" | ("." | "->") name | "++" | "--"} */
static Tree *read_suffixes(Reader *reader, Token first, Tree *operand) {
    while (looks_at(reader, 0, "( [ . -> ++ --") && !looks_at_ellipsis(reader, 0)) {
        Token sign = reader->at;
        const char *op = current_spelling(reader);
        if (reader->is_skimming && looks_at(reader, 0, "( [")) {
            operand = skips_brackets(reader) ? operand : give_up(reader, "a closing bracket");
        } else if (*op == '(') {
            operand = read_call(reader, first, operand);
        } else if (takes(reader, "[")) {
            Tree *index = read_level(reader, LEVEL_COMMA);
            require(reader, "]");
            operand = NODE_FROM(reader, "[]", first, sign, operand, index);
        } else if (takes(reader, "++") || takes(reader, "--")) {
            operand =
                NODE_FROM(reader, *op == '+' ? "postfix++" : "postfix--", first, sign, operand);
        } else {
            reader->at++;
            Tree *member = read_name(reader);
            operand = NODE_FROM(reader, op, first, sign, operand, member);
        }
    }
    reader->level = LEVEL_POSTFIX;
    return operand;
}

/* "(" type ")" */
static Tree *read_type_in_parentheses(Reader *reader) {
    Token close = closer(reader);
    reader->at++;
    Tree *type = read_type(reader, close);
    require(reader, ")");
    return type;
}

/* cast = "(" type ")" (unary | initializer suffixes) */
static Tree *read_cast(Reader *reader) {
    Token first = reader->at;
    Tree *type = read_type_in_parentheses(reader);
    if (!looks_at(reader, 0, "{")) {
        Tree *operand = read_level(reader, LEVEL_PREFIX);
        reader->level = LEVEL_PREFIX;
        return NODE_FROM(reader, "cast_expression", first, first, type, operand);
    }
    Tree *values = read_initializer(reader);
    return read_suffixes(reader, first,
                         NODE_FROM(reader, "compound_literal", first, first, type, values));
}

/* measured = "(" type ")" | parenthesized suffixes
   The parentheses are not the operand's own. */
static Tree *read_measured(Reader *reader) {
    if (opens_type(reader))
        return read_type_in_parentheses(reader);
    Token first = reader->at;
    Tree *inner = read_parenthesized(reader), *operand = read_suffixes(reader, first, inner);
    if (operand == inner && !reader->is_skimming)
        written_for(reader, inner)->extent = (Extent){first + 1, reader->at - 2};
    return operand;
}

/* unary = prefix unary | "sizeof" measured | cast | primary suffixes */
static Tree *read_unary(Reader *reader) {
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
    takes(reader, "__extension__");
    Token first = reader->at;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (!takes(reader, prefixes[i].sign))
            continue;
        bool is_enclosed = *prefixes[i].sign == 's' && looks_at(reader, 0, "(");
        Tree *operand = is_enclosed ? read_measured(reader) : read_level(reader, LEVEL_PREFIX);
        reader->level = LEVEL_PREFIX;
        return NODE_FROM(reader, prefixes[i].op, first, first, operand);
    }
    return opens_cast(reader) ? read_cast(reader)
                              : read_suffixes(reader, first, read_primary(reader));
}

/* branches = "?" [expression] ":" conditional */
static Tree *read_branches(Reader *reader, Token first, Tree *test) {
    Token sign = reader->at++;
    Tree *then = looks_at(reader, 0, ":") ? node_from(reader, "empty", reader->at, sign, NULL, 0)
                                          : read_level(reader, LEVEL_COMMA);
    require(reader, ":");
    Tree *otherwise = read_level(reader, LEVEL_CONDITIONAL);
    return NODE_FROM(reader, "conditional_expression", first, sign, test, then, otherwise);
}

/* expression = unary {binary-operator expression | branches}
   Only operators that bind at least as tightly as `least` are taken, so an assignment and a
   conditional are expressions from that level on. */
Tree *read_level(Reader *reader, Level least) {
    if (!go_deeper(reader))
        return give_up(reader, "an expression");
    Token first = reader->at;
    Tree *left = read_unary(reader);
    while (reader->at <= reader->last) {
        const char *op = current_spelling(reader);
        Level level = binary_level(op);
        if (level < least)
            break;
        if (level == LEVEL_CONDITIONAL) {
            left = read_branches(reader, first, left);
        } else {
            Token sign = reader->at++;
            Tree *right = read_level(reader, level == LEVEL_ASSIGNMENT ? level : level + 1);
            left = NODE_FROM(reader, op, first, sign, left, right);
        }
        reader->level = level;
    }
    reader->depth--;
    return left;
}

/* whole = initializer | expression */
Tree *read_whole(Reader *reader) {
    reader->level = LEVEL_POSTFIX;
    Tree *written =
        looks_at(reader, 0, "{") ? read_initializer(reader) : read_level(reader, LEVEL_COMMA);
    return reader->expected || reader->at <= reader->last ? NULL : written;
}

const Written *expression_at(Quotes *quotes, const CodeFile *file, Extent extent) {
    extent = extent_without_parentheses(file->text, extent);
    Written *written = map_get(&quotes->parsed, KEY(file), place_key(extent.first, extent.last));
    if (written)
        return written;
    Reader reader = {quotes, file, extent.first, extent.last, .is_for_patch = true};
    Tree *whole = read_whole(&reader);
    written = written_for(&reader, whole ? whole : give_up(&reader, "an expression"));
    map_put(quotes->vm, &quotes->parsed, KEY(file), place_key(extent.first, extent.last), written);
    return written;
}
