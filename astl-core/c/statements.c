#include "c/grammar.h"
#include "language/runtime/vm.h"

typedef struct Reading {
    AstlVm *vm;
    const Text *text;
    Form form;
} Reading;

static void add_part(Reading *reading, Extent part) {
    vector_push(reading->vm, &reading->form.parts, part);
}

/* The tree has a label beside its statement, not above it. */
static Token label_end(const Text *text, Token first) {
    if (!text_is(text, first, "case"))
        return text_is(text, first + 1, ":") ? first + 1 : NO_TOKEN;
    for (Token token = first; text_spelling(text, token).length; token++)
        if (is_among(text_spelling(text, token), ": ? ; { }"))
            return text_is(text, token, ":") ? token : NO_TOKEN;
    return NO_TOKEN;
}

/* Returns its last token. */
static Token add_statement(Reading *reading, Token first) {
    Token last = extent_statement_end(reading->text, first);
    add_part(reading, last == NO_TOKEN ? NO_EXTENT : (Extent){first, last});
    return last;
}

/* What stands in the parentheses at `open`. Returns the token behind them. */
static Token add_head(Reading *reading, Token open) {
    Token close = text_is(reading->text, open, "(") ? text_partner(reading->text, open) : NO_TOKEN;
    add_part(reading, close == NO_TOKEN ? NO_EXTENT : (Extent){open + 1, close - 1});
    return close + 1;
}

static void read_block(Reading *reading) {
    Extent whole = reading->form.whole;
    for (Token first = whole.first + 1, last; first >= 0 && first < whole.last; first = last + 1) {
        last = label_end(reading->text, first);
        if (last == NO_TOKEN)
            last = add_statement(reading, first);
        else
            add_part(reading, (Extent){first, last});
    }
}

static void read_keyword_statement(Reading *reading, Token first) {
    const Text *text = reading->text;
    Token last = reading->form.whole.last;
    if (text_is(text, first, "for")) {
        for (unsigned clause = 0; clause < 3; clause++)
            add_part(reading, extent_item(text, first + 1, ";", clause));
        add_statement(reading, text_partner(text, first + 1) + 1);
    } else if (text_is(text, first, "do")) {
        add_head(reading, add_statement(reading, first + 1) + 2);
    } else if (is_among(text_spelling(text, first), "if while switch")) {
        Token end = add_statement(reading, add_head(reading, first + 1));
        if (text_is(text, first, "if") && text_is(text, end + 1, "else"))
            add_statement(reading, end + 2);
    } else if (last != first + 1) {
        add_part(reading, (Extent){first + 1, last - 1});
    }
}

Form read_statement(CodeText code, Token first) {
    static const char *const keywords[] = {"if",     "while", "do",       "for",  "switch", "goto",
                                           "return", "break", "continue", "case", "default"};
    const Text *text = code.text;
    Token colon = label_end(text, first);
    Extent whole = {first, colon != NO_TOKEN ? colon : extent_statement_end(text, first)};
    Reading reading = {code.macros->vm, text, {"", whole, NO_TOKEN, {0}}};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (text_is(text, first, keywords[i]))
            reading.form.op = keywords[i];
    if (*reading.form.op) {
        read_keyword_statement(&reading, first);
    } else if (text_is(text, first, "{")) {
        reading.form.op = "compound_statement";
        read_block(&reading);
    } else if (text_is(text, first, ";")) {
        reading.form.op = "empty";
    } else if (extent_is_known(whole)) {
        reading.form.op = colon != NO_TOKEN ? "label" : "expression_statement";
        add_part(&reading, (Extent){first, whole.last - 1});
    }
    return reading.form;
}

Form read_declaration(CodeText code, Extent extent) {
    Reading reading = {code.macros->vm, code.text, {"declaration", extent, NO_TOKEN, {0}}};
    Token last = extent.last - text_is(code.text, extent.last, ";"), sign = extent.first;
    while (sign <= last && !text_is(code.text, sign, "=")) {
        Token partner = text_partner(code.text, sign);
        if (text_is(code.text, sign, ","))
            reading.form.op = "";
        sign = (partner > sign ? partner : sign) + 1;
    }
    add_part(&reading, (Extent){extent.first, sign - 1});
    if (sign <= last)
        add_part(&reading, (Extent){sign + 1, last});
    return reading.form;
}
