#include "base/extent.h"

#include <string.h>

/* Searches are bounded, so that asking about every node of a huge construct stays linear. */
enum { MAX_NESTING = 200, MAX_DISTANCE = 2000 };

/* Whether the token is one of the given one-character punctuators. */
static bool is_one_of(const Text *text, Token token, const char *characters) {
    Spelling spelling = text_spelling(text, token);
    return spelling.length == 1 && strchr(characters, *spelling.start);
}

static bool exists(const Text *text, Token token) {
    return text_spelling(text, token).length > 0;
}

/* The next token outside the brackets that `token` may open. */
static Token step_over(const Text *text, Token token) {
    if (!is_one_of(text, token, "([{"))
        return token + 1;
    Token partner = text_partner(text, token);
    return partner > token ? partner + 1 : NO_TOKEN;
}

/* The first of `stops` outside brackets. */
static Token find_stop(const Text *text, Token token, const char *stops) {
    for (int i = 0; i < MAX_DISTANCE && exists(text, token); i++) {
        if (i > 0 && text_follows_conditional(text, token))
            break;
        if (is_one_of(text, token, stops))
            return token;
        if (is_one_of(text, token, ")]}"))
            break;
        token = step_over(text, token);
    }
    return NO_TOKEN;
}

/* A brace after a parenthesis is a compound literal, or the body of a loop made by a macro. */
static Token simple_statement_end(const Text *text, Token first) {
    Token end = find_stop(text, first, ";{");
    while (text_is(text, end, "{") && !text_is(text, end - 1, ")"))
        end = find_stop(text, step_over(text, end), ";{");
    return text_is(text, end, ";") ? end : NO_TOKEN;
}

static bool has_head(const Text *text, Token token) {
    return text_is(text, token, "if") || text_is(text, token, "while") ||
           text_is(text, token, "for") || text_is(text, token, "switch");
}

static Token statement_end(const Text *text, Token first, int nesting) {
    if (nesting > MAX_NESTING || (nesting > 0 && text_follows_conditional(text, first)))
        return NO_TOKEN;
    if (text_is(text, first, "{"))
        return text_partner(text, first);
    if (text_is(text, first, "do")) {
        Token tail = statement_end(text, first + 1, nesting + 1) + 1;
        return text_is(text, tail, "while") ? simple_statement_end(text, tail) : NO_TOKEN;
    }
    if (text_is(text, first, "case") || text_is(text, first + 1, ":"))
        return statement_end(text, find_stop(text, first, ":") + 1, nesting + 1);
    if (!has_head(text, first))
        return simple_statement_end(text, first);
    if (!text_is(text, first + 1, "("))
        return NO_TOKEN;
    Token end = statement_end(text, step_over(text, first + 1), nesting + 1);
    if (!text_is(text, first, "if") || !text_is(text, end + 1, "else"))
        return end;
    if (text_follows_conditional(text, end + 1))
        return NO_TOKEN;
    return statement_end(text, end + 2, nesting + 1);
}

Token extent_statement_end(const Text *text, Token first) {
    return statement_end(text, first, 0);
}

Token extent_keyword(const Text *text, Token token, const char *keyword) {
    for (int i = 0; i < MAX_DISTANCE && exists(text, token); i++, token--) {
        if (text_is(text, token, keyword))
            return token;
        if (i > 0 && is_one_of(text, token, ";{}"))
            break;
    }
    return NO_TOKEN;
}

/* A closing brace belongs to the declaration if it ends a struct, union or enum. */
static bool closes_type(const Text *text, Token brace) {
    Token open = text_partner(text, brace);
    for (Token token = open - 2; token < open; token++)
        if (text_is(text, token, "struct") || text_is(text, token, "union") ||
            text_is(text, token, "enum"))
            return true;
    return false;
}

Token extent_declaration_start(const Text *text, Token name) {
    Token first = name;
    for (int i = 0; i < MAX_DISTANCE && exists(text, first); i++) {
        Token before = first - 1;
        if (!exists(text, before) || is_one_of(text, before, ";{:") ||
            (text_is(text, before, "}") && !closes_type(text, before)) ||
            (text_is(text, before, "(") && text_is(text, before - 1, "for")))
            return first;
        if (text_is(text, before, ",") || text_follows_conditional(text, first))
            break;
        first = is_one_of(text, before, ")]}") ? text_partner(text, before) : before;
    }
    return NO_TOKEN;
}

Extent extent_declaration(const Text *text, Token name) {
    Token end = find_stop(text, name, ",;");
    if (end == NO_TOKEN)
        return NO_EXTENT;
    Token first = text_is(text, end, ";") ? extent_declaration_start(text, name) : NO_TOKEN;
    return first == NO_TOKEN ? (Extent){name, end - 1} : (Extent){first, end};
}

Token extent_function_body(const Text *text, Token name) {
    Token token = name;
    for (int i = 0; i < MAX_DISTANCE && exists(text, token); i++, token = step_over(text, token))
        if (text_is(text, token, "{"))
            return token;
    return NO_TOKEN;
}

Extent extent_item(const Text *text, Token bracket, const char *separator, unsigned index) {
    Token close = text_partner(text, bracket);
    Token first = bracket + 1;
    if (index > MAX_NESTING)
        return NO_EXTENT;
    for (Token token = first; token >= first && token <= close; token = step_over(text, token)) {
        if (text_follows_conditional(text, token))
            break;
        if (token != close && !text_is(text, token, separator))
            continue;
        if (index-- == 0)
            return (Extent){first, token - 1};
        first = token + 1;
    }
    return NO_EXTENT;
}

Extent extent_without_parentheses(const Text *text, Extent extent) {
    while (text_is(text, extent.first, "(") && text_partner(text, extent.first) == extent.last)
        extent = (Extent){extent.first + 1, extent.last - 1};
    return extent;
}

bool extent_is_balanced(const Text *text, Extent extent) {
    Token token = extent.first;
    for (int i = 0; token >= extent.first && token <= extent.last; i++) {
        if (i == MAX_DISTANCE)
            return true;
        if (is_one_of(text, token, ")]}"))
            return false;
        token = step_over(text, token);
    }
    return token == extent.last + 1;
}

Token extent_only_name(const Text *text, Extent extent, const char *name, bool is_member) {
    Token found = NO_TOKEN;
    if (!extent_is_known(extent) || extent.last - extent.first > MAX_DISTANCE)
        return NO_TOKEN;
    for (Token token = extent.first; token <= extent.last; token++) {
        if (!text_is(text, token, name) ||
            is_member != (text_is(text, token - 1, ".") || text_is(text, token - 1, "->")))
            continue;
        if (found != NO_TOKEN)
            return NO_TOKEN;
        found = token;
    }
    return found;
}
