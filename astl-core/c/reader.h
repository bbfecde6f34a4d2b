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
    Level level;       /* of the expression that ended last */
    bool is_for_patch; /* see expression_at */
    bool is_skimming;  /* only `level` is wanted: no node is made, and brackets are skipped */
} Reader;

static inline bool in_quote(const Reader *reader) {
    return !reader->file->path;
}

static inline uint64_t place_key(Token first, Token last) {
    return (uint64_t)(uint32_t)first << 32 | (uint32_t)last;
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
Tree *leaf_from(Reader *reader, const char *op, Token first, Token caret, Spelling literal,
                Spelling text);
Tree *written_token(AstlVm *vm, Spelling literal, Spelling text);
/* The current token, interned. */
const char *current_spelling(const Reader *reader);
Written *written_for(const Reader *reader, const Tree *node);

/* read_expression.c */
Tree *read_level(Reader *reader, Level least);
Tree *read_initializer(Reader *reader);
/* NULL unless all that is left is one expression or initialiser. */
Tree *read_whole(Reader *reader);
/* The expression of a source file at `extent`, or an "empty" node if there is none. Parentheses
   that hold no expression become an "unparsed" node. Each piece of text is parsed only once. */
const Written *expression_at(Quotes *quotes, const CodeFile *file, Extent extent);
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
/* The statement or label of a source file that starts at `first`, with an "unparsed" node for each
   part. NULL if it is none. Its end, and the extents of its sub-statements, may be unknown. */
const Written *outer_statement(Quotes *quotes, const CodeFile *file, Token first);
/* The same for one variable's declaration. Its parts are all that comes before `=`, and the rest.
 */
const Written *outer_declaration(Quotes *quotes, const CodeFile *file, Extent extent);

#endif
