/* A literal's token has its spelling as the literal, and its value as the text: an integer's or
 * character's in decimal, and a string's without escapes. */
#include "c/parser.h"

#include "language/runtime/vm.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Whether it is a whole literal between these quotes. */
static bool is_quoted(Spelling spelling, char quote) {
    return spelling.length > 1 && spelling.start[spelling.length - 1] == quote &&
           memchr(spelling.start, quote, spelling.length - 1);
}

/* What follows a backslash. */
static uint32_t read_escape(const char **at) {
    static const char letters[] = "abefnrtv", meanings[] = "\a\b\033\f\n\r\t\v";
    if (**at >= '0' && **at <= '7')
        return read_digits(at, 8, 3);
    char letter = *(*at)++;
    if (letter == 'x' || letter == 'u' || letter == 'U')
        return read_digits(at, 16, letter == 'u' ? 4 : 8);
    const char *known = memchr(letters, letter, sizeof letters - 1);
    return (unsigned char)(known ? meanings[known - letters] : letter);
}

static void add_contents(AstlVm *vm, Buffer *to, Spelling literal) {
    const char *end = literal.start + literal.length - 1;
    for (const char *at = (const char *)memchr(literal.start, *end, literal.length) + 1;
         at < end;) {
        if (*at++ != '\\') {
            buffer_add_char(vm, to, at[-1]);
            continue;
        }
        bool is_universal = *at == 'u' || *at == 'U';
        uint32_t code = read_escape(&at);
        if ((is_universal || code > UINT8_MAX) && is_code_point(code))
            utf8_add(vm, to, code);
        else
            buffer_add_char(vm, to, (char)code);
    }
}

/* Frees `value`. */
static Tree *literal_from(CParser *parser, const char *op, Token first, Buffer *value) {
    AstlVm *vm = parser->quotes->vm;
    const char *start = text_spelling(parser->file->text, first).start;
    Spelling last = text_spelling(parser->file->text, parser->at - 1);
    Tree *literal = leaf_from(parser, op, first, first,
                              (Spelling){start, (size_t)(last.start - start) + last.length},
                              (Spelling){value->count ? value->items : "", value->count});
    vector_free(vm, value);
    return literal;
}

/* How far ahead the use of a macro that may start here ends; 0 if none can. */
static int macro_length(const CParser *parser) {
    if (!looks_at_name(parser, 0) || looks_at_hole(parser, 0))
        return 0;
    Token close = text_partner(parser->file->text, parser->at + 1);
    bool has_arguments = close > parser->at && close <= parser->last && looks_at(parser, 1, "(");
    return has_arguments ? close + 1 - parser->at : 1;
}

/* strings = {string | macro [arguments]}
   What the macros stand for is not known here. */
static Tree *parse_strings(CParser *parser) {
    AstlVm *vm = parser->quotes->vm;
    Token first = parser->at;
    Buffer contents = {0};
    for (;; parser->at++) {
        Spelling part = spelling_ahead(parser, 0);
        if (is_quoted(part, '"')) {
            add_contents(vm, &contents, part);
        } else if (macro_length(parser)) {
            buffer_add(vm, &contents, part.start, part.length);
            parser->at += macro_length(parser) - 1;
        } else {
            return literal_from(parser, "string_literal", first, &contents);
        }
    }
}

static Tree *parse_character(CParser *parser) {
    AstlVm *vm = parser->quotes->vm;
    Buffer bytes = {0}, value = {0};
    add_contents(vm, &bytes, spelling_ahead(parser, 0));
    uint32_t code = 0;
    for (size_t i = 0; i < bytes.count; i++)
        code = code << 8 | (unsigned char)bytes.items[i];
    vector_free(vm, &bytes);
    buffer_format(vm, &value, "%" PRIu32, code);
    return literal_from(parser, "integer_constant", parser->at++, &value);
}

static Tree *parse_number(CParser *parser) {
    AstlVm *vm = parser->quotes->vm;
    const char *digits = current_spelling(parser);
    int prefix = digits[0] == '0' ? tolower((unsigned char)digits[1]) : 0;
    bool is_floating = strpbrk(digits, prefix == 'x' ? ".pP" : ".eE");
    Buffer value = {0};
    char *suffix;
    if (is_floating) {
        (void)strtod(digits, &suffix);
        buffer_add_text(vm, &value, digits);
    } else {
        bool is_binary = prefix == 'b';
        buffer_format(vm, &value, "%llu",
                      strtoull(digits + (is_binary ? 2 : 0), &suffix, is_binary ? 2 : 0));
    }
    if (suffix[strspn(suffix, is_floating ? "fFlL" : "uUlL")])
        give_up(parser, "a number");
    else
        parser->at++;
    return literal_from(parser, is_floating ? "floating_constant" : "integer_constant",
                        parser->at - 1, &value);
}

/* literal = strings | character | number */
Tree *parse_literal(CParser *parser) {
    Spelling first = spelling_ahead(parser, 0);
    if (is_quoted(spelling_ahead(parser, macro_length(parser)), '"'))
        return parse_strings(parser);
    if (is_quoted(first, '\''))
        return parse_character(parser);
    bool is_number = isdigit((unsigned char)first.start[*first.start == '.' && first.length > 1]);
    return is_number ? parse_number(parser) : NULL;
}
