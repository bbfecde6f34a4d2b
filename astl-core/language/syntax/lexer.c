#include "language/syntax/lexer.h"

#include <ctype.h>
#include <string.h>

#define AS_SPELLING(name, spelling) spelling,
static const char *const spellings[] = {"the end of the file",
                                        "a name",
                                        "a number",
                                        "a string",
                                        "C code in backticks",
                                        DELIMITERS(AS_SPELLING) KEYWORDS(AS_SPELLING)};

#define AS_INITIAL(name, spelling) [TOKEN_##name] = (spelling)[0],
static const char initials[TOKEN_KINDS] = {DELIMITERS(AS_INITIAL) KEYWORDS(AS_INITIAL)};

const char *token_spelling(TokenKind kind) {
    return spellings[kind];
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

uint32_t word_end(const Lexer *lexer, uint32_t offset) {
    const char *text = lexer->file->text;
    if (is_letter(text[offset]))
        while (is_letter(text[offset]) || (text[offset] >= '0' && text[offset] <= '9'))
            offset++;
    return offset;
}

static uint32_t line_end(const Lexer *lexer, uint32_t offset) {
    return offset + (uint32_t)strcspn(lexer->file->text + offset, "\n");
}

static uint32_t skip_space(const Lexer *lexer, uint32_t offset) {
    const char *text = lexer->file->text;
    for (;;) {
        if (text[offset] == ' ' || (text[offset] >= '\t' && text[offset] <= '\r')) {
            offset++;
        } else if (text[offset] == '/' && text[offset + 1] == '/') {
            offset = line_end(lexer, offset);
        } else if (text[offset] == '/' && text[offset + 1] == '*') {
            const char *end = strstr(text + offset + 2, "*/");
            if (!end)
                fail_in_file(lexer, offset, "this comment is not closed");
            offset = (uint32_t)(end - text) + 2;
        } else {
            return offset;
        }
    }
}

static uint32_t character_size(const Lexer *lexer, uint32_t offset, uint32_t *code) {
    size_t size = utf8_decode(lexer->file->text + offset, lexer->file->length - offset, code);
    if (size == 0)
        fail_in_file(
            lexer, offset,
            "the byte 0x%02X is not UTF-8; if the file is in Latin-1 or Windows-1252, save it "
            "as UTF-8",
            *code);
    return (uint32_t)size;
}

static uint32_t copy_character(const Lexer *lexer, uint32_t offset, Buffer *to) {
    uint32_t code;
    uint32_t size = character_size(lexer, offset, &code);
    /* A line ends in the same way whatever system saved the file. */
    if (code != '\r' || lexer->file->text[offset + 1] != '\n')
        buffer_add(lexer->vm, to, lexer->file->text + offset, size);
    return offset + size;
}

static uint32_t lex_code_point(const Lexer *lexer, uint32_t escape, uint32_t digits, Buffer *to) {
    const char *text = lexer->file->text + escape, *end = text + 2;
    uint32_t code = read_digits(&end, 16, digits);
    if (end != text + 2 + digits)
        fail_in_file(lexer, escape, "'\\%c' takes %u hexadecimal digits", text[1], digits);
    if (!is_code_point(code))
        fail_in_file(lexer, escape, "'%.*s' is not a Unicode code point", (int)digits + 2, text);
    utf8_add(lexer->vm, to, code);
    return escape + 2 + digits;
}

static uint32_t lex_octal(const Lexer *lexer, uint32_t offset, Buffer *to) {
    const char *at = lexer->file->text + offset;
    utf8_add(lexer->vm, to, read_digits(&at, 8, 3));
    return (uint32_t)(at - lexer->file->text);
}

uint32_t lex_character(const Lexer *lexer, uint32_t offset, Buffer *to) {
    static const char letters[] = "ntvbfar", meanings[] = "\n\t\v\b\f\a\r";
    const char *text = lexer->file->text;
    if (text[offset] != '\\' || offset + 1 == lexer->file->length)
        return copy_character(lexer, offset, to);
    char escaped = text[offset + 1];
    if (escaped == 'u' || escaped == 'U')
        return lex_code_point(lexer, offset, escaped == 'u' ? 4 : 8, to);
    if (escaped >= '0' && escaped <= '7')
        return lex_octal(lexer, offset + 1, to);
    const char *letter = escaped ? strchr(letters, escaped) : NULL;
    if (!letter)
        return copy_character(lexer, offset + 1, to);
    buffer_add_char(lexer->vm, to, meanings[letter - letters]);
    return offset + 2;
}

static Token lex_string(const Lexer *lexer, uint32_t start) {
    const char *first = lexer->file->text + start + 1;
    uint32_t plain = 0;
    while (first[plain] >= ' ' && first[plain] <= '~' && first[plain] != '"' &&
           first[plain] != '\\')
        plain++;
    if (first[plain] == '"')
        return (Token){TOKEN_STRING, start, start + plain + 2, symbol_of(lexer->vm, first, plain)};
    Buffer contents = {0};
    uint32_t offset = start + 1;
    while (lexer->file->text[offset] != '"') {
        if (offset >= lexer->file->length)
            fail_in_file(lexer, start, "this string is not closed");
        offset = lex_character(lexer, offset, &contents);
    }
    String *text = symbol_of(lexer->vm, contents.items, contents.count);
    vector_free(lexer->vm, &contents);
    return (Token){TOKEN_STRING, start, offset + 1, text};
}

/* The offset behind the C string or character literal at `start`, or else behind its quote. */
static uint32_t skip_c_literal(const char *text, uint32_t start) {
    uint32_t end = start + 1;
    while (text[end] && text[end] != '\n' && text[end] != text[start])
        end += text[end] == '\\' && text[end + 1] ? 2 : 1;
    return text[end] == text[start] ? end + 1 : start + 1;
}

static Token lex_quote(const Lexer *lexer, uint32_t start) {
    const char *text = lexer->file->text;
    uint32_t offset = start + 1;
    while (text[offset] != '`') {
        if (offset >= lexer->file->length)
            fail_in_file(lexer, start, "this backtick is not closed");
        bool opens = text[offset] == '"' || text[offset] == '\'';
        offset = opens ? skip_c_literal(text, offset) : offset + 1;
    }
    return (Token){TOKEN_QUOTE, start, offset + 1, NULL};
}

/* The first of the kinds from `first` to before `end` whose spelling starts with `c`, or `end`. */
static TokenKind next_starting_with(char c, TokenKind first, TokenKind end) {
    const char *found = memchr(initials + first, c, end - first);
    return found ? (TokenKind)(found - initials) : end;
}

static Token lex_word(const Lexer *lexer, uint32_t start) {
    uint32_t end = word_end(lexer, start);
    Token token = {TOKEN_IDENTIFIER, start, end,
                   symbol_of(lexer->vm, lexer->file->text + start, end - start)};
    const char *word = token.text->bytes;
    for (TokenKind kind = next_starting_with(word[0], FIRST_KEYWORD, TOKEN_KINDS);
         kind < TOKEN_KINDS && initials[kind] == word[0]; kind++)
        if (spellings[kind][1] == word[1] && strcmp(spellings[kind], word) == 0)
            token.kind = kind;
    return token;
}

static Token lex_number(const Lexer *lexer, uint32_t start) {
    uint32_t end = start;
    while (isdigit((unsigned char)lexer->file->text[end]))
        end++;
    return (Token){TOKEN_NUMBER, start, end,
                   symbol_of(lexer->vm, lexer->file->text + start, end - start)};
}

static Token lex_delimiter(const Lexer *lexer, uint32_t start) {
    const char *text = lexer->file->text + start;
    for (TokenKind kind = FIRST_DELIMITER;
         (kind = next_starting_with(text[0], kind, FIRST_KEYWORD)) < FIRST_KEYWORD; kind++) {
        uint32_t length = 1;
        while (spellings[kind][length] && spellings[kind][length] == text[length])
            length++;
        if (!spellings[kind][length])
            return (Token){kind, start, start + length, NULL};
    }
    uint32_t code;
    int size = (int)character_size(lexer, start, &code);
    if (code > ' ' && code < 0x7F)
        fail_in_file(lexer, start, "unexpected character '%c'%s", text[0],
                     code == '/' ? "; division is 'div'" : "");
    if (code < 0xA0)
        fail_in_file(lexer, start, "unexpected character U+%04X", code);
    fail_in_file(lexer, start, "unexpected character '%.*s' (U+%04X)", size, text, code);
}

void lex_from(Lexer *lexer, uint32_t offset) {
    uint32_t start = skip_space(lexer, offset);
    char first = lexer->file->text[start];
    if (start >= lexer->file->length)
        lexer->token = (Token){TOKEN_END, offset, start, NULL};
    else if (is_letter(first))
        lexer->token = lex_word(lexer, start);
    else if (isdigit((unsigned char)first))
        lexer->token = lex_number(lexer, start);
    else if (first == '"')
        lexer->token = lex_string(lexer, start);
    else if (first == '`')
        lexer->token = lex_quote(lexer, start);
    else
        lexer->token = lex_delimiter(lexer, start);
}

void lexer_start(Lexer *lexer, AstlVm *vm, const RuleFile *file) {
    *lexer = (Lexer){.vm = vm, .file = file};
    if (file->length >= UINT32_MAX)
        fail_in_file(lexer, 0, "this file is larger than the limit of 4 GiB");
    lex_from(lexer, strncmp(file->text, "#!", 2) == 0 ? line_end(lexer, 0) : 0);
}

bool opens_literal(const Lexer *lexer, char letter) {
    const char *text = lexer->file->text + lexer->token.start;
    return lexer->token.kind == TOKEN_IDENTIFIER && text[0] == letter && text[1] == '{';
}

String *lex_regex(Lexer *lexer) {
    const char *text = lexer->file->text;
    Buffer pattern = {0};
    uint32_t offset = lexer->token.start + 2;
    bool is_escaped = false;
    for (size_t depth = 1;;) {
        if (offset >= lexer->file->length)
            fail_in_file(lexer, lexer->token.start, "this regular expression is not closed");
        if (!is_escaped && text[offset] == '{')
            depth++;
        if (!is_escaped && text[offset] == '}' && --depth == 0)
            break;
        is_escaped = !is_escaped && text[offset] == '\\';
        offset = copy_character(lexer, offset, &pattern);
    }
    String *kept = symbol_of(lexer->vm, pattern.items, pattern.count);
    vector_free(lexer->vm, &pattern);
    lex_from(lexer, offset + 1);
    return kept;
}
