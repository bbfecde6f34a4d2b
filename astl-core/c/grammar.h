/* What C's grammar says about each operator. Operators have the names of docs/tree.md. */
#ifndef ASTL_C_GRAMMAR_H
#define ASTL_C_GRAMMAR_H

#include "base/tokens.h"

/* How tightly an expression holds together. */
typedef enum Level {
    LEVEL_BROKEN, /* no expression that we can read */
    LEVEL_COMMA,
    LEVEL_ASSIGNMENT,
    LEVEL_CONDITIONAL,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_BIT_OR,
    LEVEL_BIT_XOR,
    LEVEL_BIT_AND,
    LEVEL_EQUALITY,
    LEVEL_RELATION,
    LEVEL_SHIFT,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_PREFIX,
    LEVEL_POSTFIX
} Level;

/* LEVEL_BROKEN unless `op` stands between two operands. */
Level binary_level(const char *op);
/* The level that a subtree needs to go without parentheses; LEVEL_BROKEN if it is no expression. */
Level operand_level(const char *op, size_t position);
/* An operator with this level, or NULL for the tightest. */
const char *operator_at(Level level);

bool is_statement_operator(const char *op);
/* Whether `word` is among the blank-separated `words`. */
bool is_among(Spelling word, const char *words);
bool is_name_among(const char *name, const char *words);

#endif
