/* From the text between backticks to a tree with holes, as parser.h describes it. */
#ifndef ASTL_C_LOAD_H
#define ASTL_C_LOAD_H

#include "base/process.h"
#include "language/runtime/function.h"

enum { MOST_HOLES = 32 };

typedef struct Hole {
    String *name;
    bool is_sequence, is_repeated;
    const Tree *first_use;
} Hole;

typedef struct Quote {
    Position start; /* of its text */
    Tree *pattern;
    Hole holes[MOST_HOLES]; /* but for `$_` */
    size_t hole_count;
} Quote;

/* Both fail with an error that points into the text. The result lives as long as the VM. */
const Quote *load_pattern(AstlVm *vm, Position start, const char *text, size_t length);
const Quote *load_constructor(AstlVm *vm, Position start, const char *text, size_t length);

/* Of a node's caret, in the rule file. */
uint32_t offset_in_rules(const AstlVm *vm, const Quote *quote, const Tree *node);

/* The operators, between blanks, that a node must have or be written with to match. */
const char *matched_operators(AstlVm *vm, const Quote *quote);
/* Adds the names that any match calls. */
void add_needed_callees(AstlVm *vm, const Tree *pattern, Words *names);
/* Whether it has a name or `sizeof`. Code with such a word is read before any rule runs. */
bool has_word(const Tree *pattern);
/* Whether a statement stands in this position. */
bool holds_statement(const Tree *node, size_t position);

/* quote_builtins.c. The data of the first is a Quote, and it gives what match_quote does. The
   others make what a hole stands for fit its place in a constructor; a type gets the quote's text
   around it. */
extern const Native quote_matcher, hole_as_expression, hole_as_statement, hole_as_type;

#endif
