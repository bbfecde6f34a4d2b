/* A literal's token has its spelling as the literal, and its value as the text: an integer's or
 * character's in decimal, and a string's without escapes. */
#include "c/reader.h"

#include "language/runtime/vm.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static Spelling spelling_ahead(const Reader *reader, int ahead) {
    Token token = reader->at + ahead;
    return text_spelling(reader->file->text, token <= reader->last ? token : NO_TOKEN);
}

/* Whether it is a whole literal between these quotes. */
static bool is_quoted(Spelling spelling, char quote) {
    return spelling.length > 1 && spelling.start[spelling.length - 1] == quote &&
           memchr(spelling.start, quote, spelling.length - 1);
}

static uint32_t read_digits(const char **at, unsigned base, size_t most) {
    static const char digits[] = "0123456789abcdef";
    uint32_t value = 0;
    for (const char *digit; most-- && (digit = memchr(digits, tolower((unsigned char)**at), base));
         ++*at)
        value = value * base + (uint32_t)(digit - digits);
    return value;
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
static Tree *literal_from(Reader *reader, const char *op, Token first, Buffer *value) {
    AstlVm *vm = reader->quotes->vm;
    const char *start = text_spelling(reader->file->text, first).start;
    Spelling last = text_spelling(reader->file->text, reader->at - 1);
    Tree *literal = leaf_from(reader, op, first, first,
                              (Spelling){start, (size_t)(last.start - start) + last.length},
                              (Spelling){value->count ? value->items : "", value->count});
    vector_free(vm, value);
    return literal;
}

/* How far ahead the use of a macro that may start here ends; 0 if none can. */
static int macro_length(const Reader *reader) {
    if (!looks_at_name(reader, 0) || looks_at_hole(reader, 0))
        return 0;
    Token close = text_partner(reader->file->text, reader->at + 1);
    bool has_arguments = close > reader->at && close <= reader->last && looks_at(reader, 1, "(");
    return has_arguments ? close + 1 - reader->at : 1;
}

/* strings = {string | macro [arguments]}
   What the macros stand for is not known here. */
static Tree *read_strings(Reader *reader) {
    AstlVm *vm = reader->quotes->vm;
    Token first = reader->at;
    Buffer contents = {0};
    for (;; reader->at++) {
        Spelling part = spelling_ahead(reader, 0);
        if (is_quoted(part, '"')) {
            add_contents(vm, &contents, part);
        } else if (macro_length(reader)) {
            buffer_add(vm, &contents, part.start, part.length);
            reader->at += macro_length(reader) - 1;
        } else {
            return literal_from(reader, "string_literal", first, &contents);
        }
    }
}

static Tree *read_character(Reader *reader) {
    AstlVm *vm = reader->quotes->vm;
    Buffer bytes = {0}, value = {0};
    add_contents(vm, &bytes, spelling_ahead(reader, 0));
    uint32_t code = 0;
    for (size_t i = 0; i < bytes.count; i++)
        code = code << 8 | (unsigned char)bytes.items[i];
    vector_free(vm, &bytes);
    buffer_format(vm, &value, "%" PRIu32, code);
    return literal_from(reader, "integer_constant", reader->at++, &value);
}

static Tree *read_number(Reader *reader) {
    AstlVm *vm = reader->quotes->vm;
    const char *digits = current_spelling(reader);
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
        give_up(reader, "a number");
    else
        reader->at++;
    return literal_from(reader, is_floating ? "floating_constant" : "integer_constant",
                        reader->at - 1, &value);
}

/* literal = strings | character | number */
Tree *read_literal(Reader *reader) {
    Spelling first = spelling_ahead(reader, 0);
    if (is_quoted(spelling_ahead(reader, macro_length(reader)), '"'))
        return read_strings(reader);
    if (is_quoted(first, '\''))
        return read_character(reader);
    bool is_number = isdigit((unsigned char)first.start[*first.start == '.' && first.length > 1]);
    return is_number ? read_number(reader) : NULL;
}
