/* A parser for C before preprocessing, in quotes and in source files. It makes written nodes.
 *
 * Each read_ function starts at the first token of its production and stops behind the last. The
 * first failure is kept and ends the input, so nobody needs to check before the end.
 *
 * A quote has these nodes besides C's:
 *
 *     $name         ("$" name)              $(type)name  ("$typed" type ("$" name))
 *     $name...      ("$..." name)           <... e ...>  ("<...>" e)
 *     $T *          ("type_name" ("$" T) "*")
 *     type name[n]  ("typed_declarator" type name n), in a "declaration"; n is optional */
#ifndef ASTL_C_READER_H
#define ASTL_C_READER_H

#include "c/written.h"

typedef struct Reader {
    Quotes *quotes;
    const CodeFile *file;
    Token at, last;
    uint16_t source; /* for the names of types; 0 in a quote */
    const Visible *visible;
    int depth;
    const char *expected; /* NULL unless something failed */
    Token failed_at;
} Reader;

static inline bool in_quote(const Reader *reader) {
    return !reader->file->path;
}

/* Each takes a token that many behind the current one. `words` are separated by blanks. */
bool looks_at(const Reader *reader, int ahead, const char *words);
bool looks_at_word(const Reader *reader, int ahead);
bool looks_at_hole(const Reader *reader, int ahead);
bool looks_at_ellipsis(const Reader *reader, int ahead);
/* A word that is no keyword. */
bool looks_at_name(const Reader *reader, int ahead);

bool takes(Reader *reader, const char *token);
void require(Reader *reader, const char *token);
/* Returns a node to go on with. */
Tree *give_up(Reader *reader, const char *expected);
/* Around each recursion. Returns false, having given up, if it is too deep. */
bool go_deeper(Reader *reader);

/* Each node ends at the token before the current one. These take their subtrees' parents. */
Tree *node_from(Reader *reader, const char *op, Token first, Token caret, Tree *const *subtrees,
                size_t count);
#define NODE_FROM(reader, op, first, caret, ...)                      \
    node_from(reader, op, first, caret, (Tree *const[]){__VA_ARGS__}, \
              sizeof((Tree *const[]){__VA_ARGS__}) / sizeof(Tree *))
/* Frees `subtrees`. */
Tree *node_from_list(Reader *reader, const char *op, Token first, Token caret, Trees *subtrees);
Tree *written_token(AstlVm *vm, Spelling literal, Spelling text);
/* The current token, interned. */
const char *current_spelling(const Reader *reader);
Written *written_for(const Reader *reader, const Tree *node);

/* read_expression.c */
Tree *read_level(Reader *reader, Level least);
Tree *read_initializer(Reader *reader);
/* A name, or in a quote a hole. */
Tree *read_name(Reader *reader);
/* `$name...` or `...`; NULL if neither comes next. */
Tree *read_sequence(Reader *reader);

/* read_literal.c */
Tree *read_literal(Reader *reader);

/* read_type.c: the tokens up to, but without, `end`. */
Tree *read_type(Reader *reader, Token end);
/* Whether the tokens within the parentheses that open here can only be a type. */
bool opens_type(const Reader *reader);
/* Whether they are a cast's. */
bool opens_cast(const Reader *reader);
bool looks_at_type_keyword(const Reader *reader, int ahead);
/* The token behind the `<...>` of a template that opens at `open`, or NO_TOKEN. */
Token past_template_arguments(const Reader *reader, Token open);

/* read_statement.c: all of a quote. */
Tree *read_quote(Reader *reader);

#endif
