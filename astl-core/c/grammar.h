/* C's grammar, one level at a time, on text that has not been preprocessed. It tells what a row of
 * tokens is and where its parts lie, without knowing any declaration. It may misread, so what it
 * says counts only where the compiler's tree agrees. */
#ifndef ASTL_C_GRAMMAR_H
#define ASTL_C_GRAMMAR_H

#include "base/extent.h"
#include "base/memory.h"
#include "c/macros.h"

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

typedef struct CodeText {
    Macros *macros;
    const Text *text;
} CodeText;

typedef struct Form {
    /* As the tree names it; "macro" for one use of a macro, "literal", or "" for anything else. */
    const char *op;
    Extent whole;
    Token sign;           /* of a binary operator, else NO_TOKEN */
    VECTOR(Extent) parts; /* one for each subtree; empty or NO_EXTENT where there is no text */
} Form;

/* The caller frees the parts. Parentheses around the whole are left out. */
Form read_expression(CodeText code, Extent extent);
/* The statement that starts at `first`. Its end and some parts may be unknown. */
Form read_statement(CodeText code, Token first);
/* Its parts are all that comes before the initialiser, and the initialiser. */
Form read_declaration(CodeText code, Extent extent);

/* Once its macros are expanded. */
Level level_of(CodeText code, Extent extent);
/* Whether the macros outside any brackets could be parts of single statements. */
bool has_tame_macros(CodeText code, Extent extent);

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
