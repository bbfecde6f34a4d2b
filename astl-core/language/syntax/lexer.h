/* Text to tokens. The lexer holds one token. `m{`, `q{` and `)>` mean something only in some
 * places, so the parser asks for those; elsewhere `m{key}` and `f(a)>b` read as they look. */
#ifndef ASTL_SYNTAX_LEXER_H
#define ASTL_SYNTAX_LEXER_H

#include "language/runtime/text.h"
#include "language/syntax/rule_file.h"

// clang-format off
/* A delimiter stands before those that it starts with. */
#define DELIMITERS(X) \
    X(LEFT_PAREN, "(") X(RIGHT_PAREN, ")") X(LEFT_BRACE, "{") X(RIGHT_BRACE, "}") \
    X(SEMICOLON, ";") X(COMMA, ",") X(ELLIPSIS, "...") X(DOT, ".") X(EQUAL, "==") \
    X(SEARCH, "=~") X(ASSIGN, "=") X(ARROW, "->") X(DECREMENT, "--") X(MINUS_ASSIGN, "-=") \
    X(MINUS, "-") X(LEFT_BRACKET, "[") X(RIGHT_BRACKET, "]") X(BOTH, "&&") \
    X(APPEND_ASSIGN, "&=") X(AMPERSAND, "&") X(EITHER, "||") X(NOT_EQUAL, "!=") X(BANG, "!") \
    X(INCREMENT, "++") X(PLUS_ASSIGN, "+=") X(PLUS, "+") X(LESS_EQUAL, "<=") X(LESS, "<") \
    X(GREATER_EQUAL, ">=") X(GREATER, ">") X(CARET, "^") X(STAR, "*") X(QUESTION, "?") \
    X(COLON, ":")

#define KEYWORDS(X) \
    X(ABSTRACT, "abstract") X(AND, "and") X(AS, "as") X(AT, "at") X(ATTRIBUTION, "attribution") \
    X(CACHE, "cache") X(CLOSE, "close") X(CREATE, "create") X(CUT, "cut") X(DELETE, "delete") \
    X(DIV, "div") X(ELSE, "else") X(ELSIF, "elsif") X(EXISTS, "exists") X(FOREACH, "foreach") \
    X(IF, "if") X(IMPORT, "import") X(IN, "in") X(INPLACE, "inplace") X(LEFT, "left") \
    X(LIBRARY, "library") X(MACHINE, "machine") X(MOD, "mod") X(NONASSOC, "nonassoc") \
    X(NULL, "null") X(ON, "on") X(OPERATORS, "operators") X(OPSET, "opset") X(OR, "or") \
    X(POST, "post") X(PRE, "pre") X(PRINT, "print") X(PRIVATE, "private") X(RETRACT, "retract") \
    X(RETURN, "return") X(RIGHT, "right") X(RULES, "rules") X(SHARED, "shared") \
    X(STATE, "state") X(SUB, "sub") X(TRANSFORMATION, "transformation") X(VAR, "var") \
    X(WHEN, "when") X(WHERE, "where") X(WHILE, "while") X(TIMES, "x")

#define AS_TOKEN_KIND(name, spelling) TOKEN_##name,
typedef enum TokenKind {
    TOKEN_END, TOKEN_IDENTIFIER, TOKEN_NUMBER, TOKEN_STRING, TOKEN_QUOTE,
    DELIMITERS(AS_TOKEN_KIND)
    KEYWORDS(AS_TOKEN_KIND)
    TOKEN_KINDS,
    FIRST_DELIMITER = TOKEN_LEFT_PAREN, FIRST_KEYWORD = TOKEN_ABSTRACT
} TokenKind;
// clang-format on

typedef struct Token {
    TokenKind kind;
    uint32_t start, end;
    String *text; /* of a word, a number or a string; interned and pinned */
} Token;

typedef struct Lexer {
    AstlVm *vm;
    const RuleFile *file;
    Token token;
} Lexer;

/* As fail_at, for a byte of the file that a Lexer or a Compiler works on. */
#define fail_in_file(owner, offset, ...) \
    fail_at((owner)->vm, (Position){(owner)->file, offset}, __VA_ARGS__)

void lexer_start(Lexer *lexer, AstlVm *vm, const RuleFile *file);
/* Makes the first token at or after `offset` the current one. */
void lex_from(Lexer *lexer, uint32_t offset);
/* Whether the current token is `letter`, with a brace right behind it. */
bool opens_literal(const Lexer *lexer, char letter);
/* Reads the `m{...}` that the current token opens, and goes on behind it. */
String *lex_regex(Lexer *lexer);
/* Appends the character or escape sequence at `offset`, and returns the offset behind it. */
uint32_t lex_character(const Lexer *lexer, uint32_t offset, Buffer *to);
/* The end of the identifier at `offset`, or `offset` if there is none. */
uint32_t word_end(const Lexer *lexer, uint32_t offset);
/* For messages. */
const char *token_spelling(TokenKind kind);

#endif
