/* C source files as rows of tokens, to recover what GCC's trees no longer say.
 *
 * This is the text before preprocessing, without its comments and directives. It may be other than
 * what GCC read (after `#line`, say), so whoever expects a token must check that it is there. */
#ifndef ASTL_BASE_TOKENS_H
#define ASTL_BASE_TOKENS_H

#include "astl.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Text Text;

/* An index into a text's tokens. Every function takes NO_TOKEN, and any other that is out of
   range, as an empty token. */
typedef int32_t Token;
enum { NO_TOKEN = -2 }; /* its neighbours are out of range too */

typedef struct Spelling {
    const char *start;
    size_t length;
} Spelling;

/* Reads a file once. NULL unless it is a regular file that can be read. */
const Text *text_of_file(const char *path);
/* The bytes of a file that text_of_file has read, which end in a NUL; else `start` is NULL. */
Spelling text_bytes_if_read(const char *path);
void text_forget_files(void);

/* Copies the bytes. NULL if there are too many. Fails without memory. */
Text *text_of_bytes(AstlVm *vm, const char *bytes, size_t length);
/* The same file, which must outlast it, with only the tokens from `first` to `last`. NULL if
   there is no such stretch, or no memory. */
Text *text_excerpt(const Text *text, AstlPoint first, AstlPoint last);
void text_free(Text *text);

/* The token that covers a byte. */
Token text_token_at(const Text *text, AstlPoint point);
AstlPoint text_first_byte(const Text *text, Token token);
AstlPoint text_last_byte(const Text *text, Token token);

Spelling text_spelling(const Text *text, Token token);
size_t text_offset(const Text *text, Token token);
/* The blanks, comments and directives up to the next token. */
Spelling text_gap_after(const Text *text, Token token);
Token text_last_token(const Text *text);
bool text_is(const Text *text, Token token, const char *word);
/* An identifier or a keyword. */
bool text_is_word(const Text *text, Token token);
/* A number, a character constant or a string. */
bool text_is_literal(const Text *text, Token token);
/* Whether #if, #else or the like stands right before it. */
bool text_follows_conditional(const Text *text, Token token);

/* The token that starts at a byte, within a directive too, and the one after it. */
Spelling text_scan_at(const Text *text, AstlPoint point);
Spelling text_scan_after(Spelling token);
/* The next token in any bytes that end in two zeros. It is empty, and there, if the line ends. */
Spelling text_scan_on_line(const char *at);
bool spelling_is_word(Spelling token);

/* The bracket that matches this one; NO_TOKEN for any other token. */
Token text_partner(const Text *text, Token token);

#ifdef __cplusplus
}
#endif

#endif
