/* The parser for C before preprocessing, in quotes and in source files. It makes written nodes.
 *
 * It descends recursively, and each production stands above the function that parses it, in
 * parse_expression.c, parse_statement.c, parse_type.c and parse_literal.c. A function starts at the
 * first token of its production and stops behind the last. The first failure is kept and ends the
 * input, so nobody needs to check before the end.
 *
 * A quote has these nodes besides C's:
 *
 *     $name         ("$" name)              $(type)name  ("$typed" type ("$" name))
 *     $name...      ("$..." name)           <... e ...>  ("<...>" e)
 *     $T *          ("type_name" ("$" T) "*")
 *     type name[n]  ("typed_declarator" type name n), in a "declaration"; n is optional */
#ifndef ASTL_C_PARSER_H
#define ASTL_C_PARSER_H

#include "c/written.h"

typedef struct CParser {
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
} CParser;

static inline bool in_quote(const CParser *parser) {
    return !parser->file->path;
}

/* For Quotes.parsed. A statement is known by its start alone, given as `last` behind NO_TOKEN. */
static inline uint64_t place_key(Token first, Token last) {
    return (uint64_t)(uint32_t)first << 32 | (uint32_t)last;
}

/* Each takes a token that many behind the current one. `words` are separated by blanks. */
Spelling spelling_ahead(const CParser *parser, int ahead);
bool looks_at(const CParser *parser, int ahead, const char *words);
bool looks_at_word(const CParser *parser, int ahead);
bool looks_at_hole(const CParser *parser, int ahead);
bool looks_at_ellipsis(const CParser *parser, int ahead);
/* A word that is no keyword. */
bool looks_at_name(const CParser *parser, int ahead);
/* The first of `words` outside brackets, or else `end`. */
Token find_ahead(const CParser *parser, const char *words, Token end);

/* The end of the brackets that open here, or NO_TOKEN. */
Token closer(const CParser *parser);
bool takes(CParser *parser, const char *token);
void require(CParser *parser, const char *token);
/* Returns a node to go on with. */
Tree *give_up(CParser *parser, const char *expected);
/* Around each recursion. Returns false, having given up, if it is too deep. */
bool go_deeper(CParser *parser);

/* Each node ends at the token before the current one. These take their subtrees' parents. */
Tree *node_from(CParser *parser, const char *op, Token first, Token caret, Tree *const *subtrees,
                size_t count);
#define NODE_FROM(parser, op, first, caret, ...)                      \
    node_from(parser, op, first, caret, (Tree *const[]){__VA_ARGS__}, \
              sizeof((Tree *const[]){__VA_ARGS__}) / sizeof(Tree *))
/* Frees `subtrees`. */
Tree *node_from_list(CParser *parser, const char *op, Token first, Token caret, Trees *subtrees);
/* A node over one token. */
Tree *leaf_from(CParser *parser, const char *op, Token first, Token caret, Spelling literal,
                Spelling text);
Tree *written_token(AstlVm *vm, Spelling literal, Spelling text);
/* The current token, interned. */
const char *current_spelling(const CParser *parser);

/* parse_expression.c */
Tree *parse_level(CParser *parser, Level least);
Tree *parse_initializer(CParser *parser);
/* NULL unless all that is left is one expression or initialiser. */
Tree *parse_whole(CParser *parser);
/* The expression of a source file at `extent`, or an "empty" node if there is none. Parentheses
   that hold no expression become an "unparsed" node. Each piece of text is parsed only once. */
const Written *expression_at(Quotes *quotes, const CodeFile *file, Extent extent);
/* A name, or in a quote a hole. */
Tree *parse_name_or_hole(CParser *parser);
/* `$name...` or `...`; NULL if neither comes next. */
Tree *parse_sequence(CParser *parser);

/* parse_literal.c */
Tree *parse_literal(CParser *parser);

/* parse_type.c: the tokens up to, but without, `end`. */
Tree *parse_type(CParser *parser, Token end);
/* Whether the tokens within the parentheses that open here can only be a type. */
bool opens_type(const CParser *parser);
/* Whether they are a cast's. */
bool opens_cast(const CParser *parser);
bool looks_at_type_keyword(const CParser *parser, int ahead);
/* The token behind the `<...>` of a template that opens at `open`, or NO_TOKEN. */
Token past_template_arguments(const CParser *parser, Token open);

/* parse_statement.c: all of a quote. */
Tree *parse_quote(CParser *parser);
/* The statement or label of a source file that starts at `first`, with an "unparsed" node for each
   part. NULL if it is none. Its end, and the extents of its sub-statements, may be unknown. */
const Written *outer_statement(Quotes *quotes, const CodeFile *file, Token first);
/* The same for one variable's declaration. Its parts lie before and behind the `=`. */
const Written *outer_declaration(Quotes *quotes, const CodeFile *file, Extent extent);

#endif
