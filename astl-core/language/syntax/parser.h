/* What the parts of the parser share.
 *
 * Each parse_ function starts at the first token of its production and stops behind the last.
 * The production stands above it: [a] is optional, {a} repeats. */
#ifndef ASTL_SYNTAX_PARSER_H
#define ASTL_SYNTAX_PARSER_H

#include "language/syntax/syntax.h"

typedef struct Parser {
    Lexer lexer;
    Arena *arena;
    uint32_t previous_end; /* of the token before the current one */
    unsigned depth;
} Parser;

/* A list under construction. */
typedef struct Chain {
    Syntax *first, *last;
} Chain;

void chain_add(Chain *chain, Syntax *node);
/* The children must be complete. Those that `make` is not given are NULL. */
Syntax *make_over(Parser *parser, SyntaxKind kind, uint32_t offset, Syntax *const children[3]);
#define make(parser, kind, offset, ...) make_over(parser, kind, offset, (Syntax *[3]){__VA_ARGS__})
Syntax *make_named(Parser *parser, SyntaxKind kind, uint32_t offset, String *name, Syntax *first);
/* With the offset and the text of `name`. */
Syntax *named_by(Parser *parser, SyntaxKind kind, Token name, Syntax *first);
Syntax *make_constant(Parser *parser, uint32_t offset, Value value);

static inline TokenKind current(const Parser *parser) {
    return parser->lexer.token.kind;
}

static inline uint32_t here(const Parser *parser) {
    return parser->lexer.token.start;
}

/* Returns the token that it leaves. */
Token advance(Parser *parser);
TokenKind peek(const Parser *parser);
bool accept_token(Parser *parser, TokenKind kind);
/* For the words that we add, which are keywords only where no name could stand. */
bool is_word(const Parser *parser, const char *word);
bool accept_word(Parser *parser, const char *word);
Token expect(Parser *parser, TokenKind kind);
/* A name or a keyword, where both may stand. */
Token expect_word(Parser *parser);
_Noreturn void fail_expecting(const Parser *parser, const char *wanted);
#define fail_syntax(parser, offset, ...) fail_in_file(&(parser)->lexer, offset, __VA_ARGS__)
/* Around each recursion. */
void descend(Parser *parser);
Syntax *ascend(Parser *parser, Syntax *result);

Syntax *parse_name(Parser *parser);
Syntax *parse_string(Parser *parser);
/* item {separator item} */
Syntax *parse_separated(Parser *parser, Syntax *(*item)(Parser *), TokenKind separator);
/* [item {"," item} [","]] closer */
Syntax *parse_items(Parser *parser, Syntax *(*item)(Parser *), TokenKind closer);
/* "{" {item} "}" */
Syntax *parse_braced(Parser *parser, Syntax *(*item)(Parser *));

Syntax *parse_number(Parser *parser);
Syntax *parse_expression(Parser *parser);
/* An expression without `?:` or an assignment at its top. */
Syntax *parse_disjunction(Parser *parser);
Syntax *parse_parenthesized(Parser *parser);
Syntax *parse_subnode_constructor(Parser *parser);
Syntax *parse_block(Parser *parser);
Syntax *parse_parameters(Parser *parser);
/* What follows `sub` and its name, if it has one. */
Syntax *parse_function(Parser *parser, uint32_t offset, String *name);
Syntax *parse_function_definition(Parser *parser);
Syntax *parse_variable(Parser *parser);
Syntax *parse_operator_terms(Parser *parser);
Syntax *parse_operator_expression(Parser *parser);
bool starts_rule(const Parser *parser);
Syntax *parse_match(Parser *parser);
/* A pattern without contexts, and its condition. */
Syntax *parse_guarded_pattern(Parser *parser);
/* What follows `pattern`. */
Syntax *parse_named_pattern(Parser *parser);
Syntax *parse_program_text(Parser *parser);
Syntax *parse_machine(Parser *parser);

#endif
