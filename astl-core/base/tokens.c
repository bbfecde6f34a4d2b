#include "base/tokens.h"

#include "base/base.h"
#include "base/blocks.h"
#include "base/parcel.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct Lexeme {
    uint32_t offset;
    uint32_t length : 31;
    uint32_t follows_conditional : 1;
    Token partner;
} Lexeme;

struct Text {
    Text *next;
    char *path;
    char *bytes; /* NULL if the file cannot be read */
    uint32_t size, byte_room;
    uint32_t *lines; /* where each starts */
    uint32_t line_count, line_room;
    Lexeme *tokens;
    Token token_count;
    uint32_t token_room;
    uint32_t start, end; /* of the bytes that have tokens */
    bool is_excerpt;     /* it owns nothing but those */
    bool awaits_tokens;  /* most headers are only scanned at single points */
};

enum { END_ZEROS = 3 };

static Text *texts;

/* ---- Scanning. The bytes end in two zeros, so looking one ahead is safe. -------------------- */

static bool is_letter(char c) {
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || c == '$' || (c & 0x80);
}

static bool ends_line(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

static const char *past_escape(const char *at) {
    if (at[1] == '\r' && at[2] == '\n')
        return at + 3;
    return at[1] ? at + 2 : at + 1;
}

/* Past a string or character constant, or to the end of the line if `quote` is 0. */
static const char *past_quoted(const char *at, char quote) {
    for (at++; !ends_line(*at) && *at != quote;)
        at = *at == '\\' ? past_escape(at) : at + 1;
    return quote && *at == quote ? at + 1 : at;
}

/* Past a comment or an escaped line end; `at` itself if there is neither. */
static const char *past_comment(const char *at) {
    if (at[0] == '\\' && ends_line(at[1]))
        return past_escape(at);
    if (at[0] != '/' || (at[1] != '*' && at[1] != '/'))
        return at;
    if (at[1] == '/')
        return past_quoted(at, 0);
    const char *end = strstr(at + 2, "*/");
    return end ? end + 2 : at + strlen(at);
}

static const char *past_number(const char *at) {
    while (is_letter(*at) || isdigit((unsigned char)*at) || *at == '.' ||
           (*at == '\'' && isdigit((unsigned char)at[1])) ||
           ((*at == '+' || *at == '-') && ((at[-1] | 32) == 'e' || (at[-1] | 32) == 'p')))
        at++;
    return at;
}

static const char *past_punctuator(const char *at) {
    bool is_doubled = at[1] == at[0] && strchr("+-&|<>:", at[0]);
    if (is_doubled)
        return at + ((at[0] == '<' || at[0] == '>') && at[2] == '=' ? 3 : 2);
    if (at[1] == '=' && strchr("+-*/%&|^<>=!", at[0]))
        return at + 2;
    return at + (at[0] == '-' && at[1] == '>' ? 2 : 1);
}

static const char *past_token(const char *start) {
    const char *at = start;
    if (isdigit((unsigned char)*at) || (*at == '.' && isdigit((unsigned char)at[1])))
        return past_number(at);
    while (is_letter(*at) || isdigit((unsigned char)*at))
        at++;
    bool may_be_prefix = at == start || (at - start <= 2 && strchr("LuU", *start));
    if (may_be_prefix && (*at == '"' || *at == '\''))
        return past_quoted(at, *at);
    return at == start ? past_punctuator(at) : at;
}

static const char *past_directive(const char *at) {
    while (!ends_line(*at)) {
        const char *next = past_comment(at);
        at = next != at ? next : past_token(at);
    }
    return at;
}

/* ---- Brackets. Each branch of an #if starts with the same ones open. ------------------------ */

enum { MAX_CONDITIONALS = 64 };

typedef struct Scanner {
    Text *text;
    Token *enclosing; /* for each opening bracket, the one around it */
    uint32_t enclosing_room;
    Token open;
    Token open_at_if[MAX_CONDITIONALS];
    unsigned conditionals;
    bool saw_conditional;
} Scanner;

static void note_directive(Scanner *s, const char *at) {
    at += strspn(at, "# \t");
    bool opens = strncmp(at, "if", 2) == 0;
    bool continues = strncmp(at, "el", 2) == 0;
    bool closes = strncmp(at, "endif", 5) == 0;
    if (opens && s->conditionals++ < MAX_CONDITIONALS)
        s->open_at_if[s->conditionals - 1] = s->open;
    if (continues && s->conditionals - 1 < MAX_CONDITIONALS)
        s->open = s->open_at_if[s->conditionals - 1];
    if (closes && s->conditionals > 0)
        s->conditionals--;
    s->saw_conditional |= opens || continues || closes;
}

static void match_bracket(Scanner *s, Token token, char c) {
    Lexeme *tokens = s->text->tokens;
    if (c == '(' || c == '[' || c == '{') {
        s->enclosing[token] = s->open;
        s->open = token;
    } else if ((c == ')' || c == ']' || c == '}') && s->open != NO_TOKEN) {
        tokens[token].partner = s->open;
        tokens[s->open].partner = token;
        s->open = s->enclosing[s->open];
    }
}

/* Returns false, and leaves the items as they were, if there is no memory. */
static bool make_room(void *place, uint32_t *room, uint32_t wanted, size_t item_size) {
    void *items;
    memcpy(&items, place, sizeof items);
    items = block_resize(items, *room * item_size, wanted * item_size);
    if (!items)
        return false;
    memcpy(place, &items, sizeof items);
    *room = wanted;
    return true;
}

/* Few files have more than a token for every eight bytes. */
static bool grow(Scanner *s) {
    Text *text = s->text;
    uint32_t wanted = text->token_room + text->token_room / 2 + (text->end - text->start) / 8 + 16;
    return make_room(&s->enclosing, &s->enclosing_room, wanted, sizeof(Token)) &&
           make_room(&text->tokens, &text->token_room, wanted, sizeof(Lexeme));
}

static bool add_token(Scanner *s, const char *start, const char *end) {
    Text *text = s->text;
    if ((!s->enclosing || (uint32_t)text->token_count == text->token_room) && !grow(s))
        return false;
    text->tokens[text->token_count] = (Lexeme){
        (uint32_t)(start - text->bytes), (uint32_t)(end - start), s->saw_conditional, NO_TOKEN};
    s->saw_conditional = false;
    match_bracket(s, text->token_count++, *start);
    return true;
}

static bool find_tokens(Text *text) {
    Scanner scanner = {.text = text, .open = NO_TOKEN};
    text->token_count = 0;
    bool has_room = true;
    const char *end = text->bytes + text->end;
    for (const char *at = text->bytes + text->start; at < end && *at && has_room;) {
        const char *start = at;
        if ((unsigned char)*at <= ' ') {
            at++;
        } else if (*at == '#') {
            note_directive(&scanner, at);
            at = past_directive(at);
        } else if ((at = past_comment(at)) == start) {
            at = past_token(at);
            has_room = add_token(&scanner, start, at);
        }
    }
    block_free(scanner.enclosing, scanner.enclosing_room * sizeof(Token));
    return has_room;
}

/* ---- Files ---------------------------------------------------------------------------------- */

enum { TOO_MANY_BYTES = 1 << 30 };

static const char *next_line(const char *at) {
    at += strcspn(at, "\r\n");
    if (!*at)
        return NULL;
    return at + (at[0] == '\r' && at[1] == '\n' ? 2 : 1);
}

static bool find_lines(Text *text) {
    /* GCC counts columns from after a byte-order mark. */
    const char *at = text->bytes + (strncmp(text->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    for (; at; at = next_line(at)) {
        if (text->line_count == text->line_room &&
            !make_room(&text->lines, &text->line_room, text->line_room * 2 + text->size / 24 + 16,
                       sizeof(uint32_t)))
            return false;
        text->lines[text->line_count++] = (uint32_t)(at - text->bytes);
    }
    text->start = text->lines ? text->lines[0] : 0;
    text->end = text->size;
    return text->lines != NULL;
}

/* Opening a pipe a second time could block, or take what GCC has yet to read. */
static bool read_file(Text *text) {
    struct stat status;
    if (input_stat(text->path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size >= TOO_MANY_BYTES)
        return false;
    FILE *file = input_open(text->path);
    if (!file)
        return false;
    if (make_room(&text->bytes, &text->byte_room, (uint32_t)status.st_size + END_ZEROS, 1)) {
        text->size = (uint32_t)fread(text->bytes, 1, (size_t)status.st_size, file);
        memset(text->bytes + text->size, 0, END_ZEROS);
    }
    fclose(file);
    return text->bytes != NULL;
}

static Text *load(const char *path) {
    Text *text = calloc(1, sizeof *text);
    if (!text || !(text->path = strdup(path))) {
        free(text);
        return NULL;
    }
    if (!read_file(text) || !find_lines(text)) {
        block_free(text->bytes, text->byte_room);
        text->bytes = NULL;
    }
    text->awaits_tokens = text->bytes != NULL;
    text->next = texts;
    return texts = text;
}

static Text *text_if_read(const char *path) {
    Text *text = texts;
    while (text && strcmp(text->path, path) != 0)
        text = text->next;
    return text;
}

const Text *text_of_file(const char *path) {
    Text *text = text_if_read(path);
    if (!text)
        text = load(path);
    return text && text->bytes ? text : NULL;
}

Spelling text_bytes_if_read(const char *path) {
    const Text *text = text_if_read(path);
    return text ? (Spelling){text->bytes, text->size} : (Spelling){0};
}

Text *text_of_bytes(AstlVm *vm, const char *bytes, size_t length) {
    if (length >= TOO_MANY_BYTES)
        return NULL;
    Text *text = calloc(1, sizeof *text);
    if (text && make_room(&text->bytes, &text->byte_room, (uint32_t)length + END_ZEROS, 1)) {
        memcpy(text->bytes, bytes, length);
        memset(text->bytes + length, 0, END_ZEROS);
        text->size = (uint32_t)length;
        if (find_lines(text) && find_tokens(text))
            return text;
    }
    text_free(text);
    fail(vm, "out of memory");
}

void text_free(Text *text) {
    if (!text)
        return;
    if (!text->is_excerpt) {
        free(text->path);
        block_free(text->bytes, text->byte_room);
        block_free(text->lines, text->line_room * sizeof(uint32_t));
    }
    block_free(text->tokens, text->token_room * sizeof(Lexeme));
    free(text);
}

void text_forget_files(void) {
    while (texts) {
        Text *text = texts;
        texts = text->next;
        text_free(text);
    }
}

/* ---- Questions ------------------------------------------------------------------------------ */

static const Lexeme *lexeme(const Text *text, Token token) {
    static const Lexeme none = {.partner = NO_TOKEN};
    return text && token >= 0 && token < text->token_count ? &text->tokens[token] : &none;
}

/* For the two functions that hand out a text's first tokens. Without memory, it has none. */
static void need_tokens(const Text *text) {
    Text *own = (Text *)text;
    if (!text || !text->awaits_tokens)
        return;
    own->awaits_tokens = false;
    if (!find_tokens(own))
        own->token_count = 0;
}

static const char *byte_at(const Text *text, AstlPoint point) {
    if (!text || point.line < 1 || (uint32_t)point.line > text->line_count || point.column < 1)
        return NULL;
    uint32_t offset = text->lines[point.line - 1] + (uint32_t)point.column - 1;
    uint32_t end = (uint32_t)point.line < text->line_count ? text->lines[point.line] : text->size;
    return offset < end ? text->bytes + offset : NULL;
}

Text *text_excerpt(const Text *text, AstlPoint first, AstlPoint last) {
    const char *start = byte_at(text, first), *end = byte_at(text, last);
    Text *excerpt = start && end && start < end ? malloc(sizeof *excerpt) : NULL;
    if (excerpt)
        *excerpt = (Text){.bytes = text->bytes,
                          .size = text->size,
                          .lines = text->lines,
                          .line_count = text->line_count,
                          .start = (uint32_t)(start - text->bytes),
                          .end = (uint32_t)(end + 1 - text->bytes),
                          .is_excerpt = true,
                          .awaits_tokens = true};
    return excerpt;
}

static Spelling scan(const char *at) {
    return at && *at ? (Spelling){at, (size_t)(past_token(at) - at)} : (Spelling){"", 0};
}

Spelling text_scan_at(const Text *text, AstlPoint point) {
    return scan(byte_at(text, point));
}

Spelling text_scan_after(Spelling token) {
    const char *at = token.start + token.length;
    return scan(at + strspn(at, " \t\r\n\\"));
}

Spelling text_scan_on_line(const char *at) {
    while (!ends_line(*at)) {
        const char *next = (unsigned char)*at <= ' ' ? at + 1 : past_comment(at);
        if (next == at)
            return scan(at);
        at = next;
    }
    return (Spelling){at, 0};
}

Token text_token_at(const Text *text, AstlPoint point) {
    const char *byte = byte_at(text, point);
    if (!byte)
        return NO_TOKEN;
    need_tokens(text);
    uint32_t offset = (uint32_t)(byte - text->bytes);
    Token low = 0, high = text->token_count;
    while (high - low > 1) {
        Token middle = low + (high - low) / 2;
        *(text->tokens[middle].offset <= offset ? &low : &high) = middle;
    }
    const Lexeme *found = lexeme(text, low);
    return offset - found->offset < found->length ? low : NO_TOKEN;
}

static AstlPoint point_at(const Text *text, uint32_t offset) {
    uint32_t low = 0, high = text->line_count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(text->lines[middle] <= offset ? &low : &high) = middle;
    }
    return (AstlPoint){(int)low + 1, (int)(offset - text->lines[low]) + 1};
}

AstlPoint text_first_byte(const Text *text, Token token) {
    const Lexeme *found = lexeme(text, token);
    return found->length ? point_at(text, found->offset) : (AstlPoint){0};
}

AstlPoint text_last_byte(const Text *text, Token token) {
    const Lexeme *found = lexeme(text, token);
    return found->length ? point_at(text, found->offset + found->length - 1) : (AstlPoint){0};
}

Spelling text_spelling(const Text *text, Token token) {
    const Lexeme *found = lexeme(text, token);
    return (Spelling){found->length ? text->bytes + found->offset : "", found->length};
}

size_t text_offset(const Text *text, Token token) {
    return lexeme(text, token)->offset;
}

Spelling text_gap_after(const Text *text, Token token) {
    const Lexeme *before = lexeme(text, token), *after = lexeme(text, token + 1);
    uint32_t start = before->offset + before->length;
    if (!before->length || !after->length)
        return (Spelling){"", 0};
    return (Spelling){text->bytes + start, after->offset - start};
}

Token text_last_token(const Text *text) {
    need_tokens(text);
    return text && text->token_count ? text->token_count - 1 : NO_TOKEN;
}

bool text_is(const Text *text, Token token, const char *word) {
    Spelling spelling = text_spelling(text, token);
    return *spelling.start == *word && strncmp(spelling.start, word, spelling.length) == 0 &&
           word[spelling.length] == '\0';
}

static bool is_literal(Spelling spelling) {
    if (spelling.length == 0)
        return false;
    char last = spelling.start[spelling.length - 1];
    return isdigit((unsigned char)*spelling.start) ||
           (*spelling.start == '.' && spelling.length > 1) || last == '"' || last == '\'';
}

bool text_is_literal(const Text *text, Token token) {
    return is_literal(text_spelling(text, token));
}

bool spelling_is_word(Spelling token) {
    return token.length && is_letter(*token.start) && !is_literal(token);
}

bool text_is_word(const Text *text, Token token) {
    return spelling_is_word(text_spelling(text, token));
}

bool text_follows_conditional(const Text *text, Token token) {
    return lexeme(text, token)->follows_conditional;
}

Token text_partner(const Text *text, Token token) {
    return lexeme(text, token)->partner;
}
