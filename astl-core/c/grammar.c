#include "c/grammar.h"

#include "base/memory.h"

#include <string.h>

static const struct {
    const char *first, *all;
} binary_operators[] = {
    [LEVEL_COMMA] = {",", ","},
    [LEVEL_ASSIGNMENT] = {"=", "= += -= *= /= %= <<= >>= &= ^= |="},
    [LEVEL_CONDITIONAL] = {"conditional_expression", "?"},
    [LEVEL_OR] = {"||", "||"},
    [LEVEL_AND] = {"&&", "&&"},
    [LEVEL_BIT_OR] = {"|", "|"},
    [LEVEL_BIT_XOR] = {"^", "^"},
    [LEVEL_BIT_AND] = {"&", "&"},
    [LEVEL_EQUALITY] = {"==", "== !="},
    [LEVEL_RELATION] = {"<", "< > <= >="},
    [LEVEL_SHIFT] = {"<<", "<< >>"},
    [LEVEL_SUM] = {"+", "+ -"},
    [LEVEL_PRODUCT] = {"*", "* / %"},
    [LEVEL_PREFIX] = {"cast_expression", ""},
    [LEVEL_POSTFIX] = {NULL, ""},
};

bool is_among(Spelling word, const char *words) {
    while (*words) {
        size_t length = strcspn(words, " ");
        if (length == word.length && memcmp(words, word.start, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

bool is_name_among(const char *name, const char *words) {
    return is_among((Spelling){name, strlen(name)}, words);
}

Level binary_level(const char *op) {
    for (Level level = LEVEL_COMMA; level < LEVEL_PREFIX; level++)
        if (is_name_among(op, binary_operators[level].all))
            return level;
    return LEVEL_BROKEN;
}

const char *operator_at(Level level) {
    return binary_operators[level].first;
}

bool is_statement_operator(const char *op) {
    return is_name_among(op, "compound_statement expression_statement declaration if while do for "
                             "switch case default label goto break continue return musttail empty");
}

static Level statement_operand_level(const char *op, size_t position) {
    if (strcmp(op, "declaration") == 0)
        return position == 1 ? LEVEL_ASSIGNMENT : LEVEL_BROKEN;
    if (strcmp(op, "case") == 0)
        return LEVEL_CONDITIONAL;
    bool is_expression =
        (position == 0 && is_name_among(op, "expression_statement if while switch return")) ||
        (position == 1 && strcmp(op, "do") == 0) || (position < 3 && strcmp(op, "for") == 0);
    return is_expression ? LEVEL_COMMA : LEVEL_BROKEN;
}

Level operand_level(const char *op, size_t position) {
    static const Level conditional[] = {LEVEL_OR, LEVEL_COMMA, LEVEL_CONDITIONAL};
    Level level = binary_level(op);
    if (level == LEVEL_ASSIGNMENT)
        return position == 0 ? LEVEL_PREFIX : level;
    if (level != LEVEL_BROKEN)
        return position == 0 ? level : level + 1;
    if (is_statement_operator(op))
        return statement_operand_level(op, position);
    if (strcmp(op, "conditional_expression") == 0)
        return conditional[position % COUNT_OF(conditional)];
    if (strcmp(op, "cast_expression") == 0)
        return position == 0 ? LEVEL_BROKEN : LEVEL_PREFIX;
    if (strcmp(op, "{}") == 0 || (position > 0 && strcmp(op, "function_call") == 0))
        return LEVEL_ASSIGNMENT;
    if (position > 0 && strcmp(op, "[]") == 0)
        return LEVEL_COMMA;
    return is_name_among(op, "function_call [] . -> postfix++ postfix--") ? LEVEL_POSTFIX
                                                                          : LEVEL_PREFIX;
}
