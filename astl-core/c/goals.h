/* A backtracking matcher. What is left to match is a chain of goals on the C stack, so the depth of
 * the recursion follows the size of the quote, not that of the code. Each function goes on through
 * all the goals behind its own, and returns true to end the search. */
#ifndef ASTL_C_GOALS_H
#define ASTL_C_GOALS_H

#include "c/match.h"

static const char FROM_CONSTANT[] = "the rule saw a number, and would drop what is written for it";

/* Some nodes in a row. */
typedef struct Row {
    Tree *const *items;
    size_t count;
} Row;

/* The subtrees of `pattern` from `index` on are to match `subjects`. */
typedef struct Goal {
    const Tree *pattern;
    size_t index;
    Row subjects;
    const struct Goal *next;
} Goal;

typedef struct Matcher {
    Quotes *quotes;
    const Quote *quote;
    const Tree *subject;
    Row bound[MOST_HOLES]; /* `items` is NULL until a hole is bound */
    const char *objection; /* to a patch, from the way that is being tried */
    const char *lasting_objection;
    List *solutions;
} Matcher;

/* Past the last goal, that is one solution. */
bool solve_goals(Matcher *matcher, const Goal *goal);
bool solve_despite(Matcher *matcher, const char *objection, const Goal *goal);
/* Or compares, if the hole is bound already. */
bool bind_hole(Matcher *matcher, const Tree *hole, Tree *node, const Goal *next);

/* match_leaves.c. Each takes `subject` as it stands, whether that is a written or a compiled node.
 */
bool match_identifier(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next);
/* `value` is the pattern's. */
bool match_number(Matcher *matcher, const Tree *pattern, int64_t value, const Tree *subject,
                  const Goal *next);
bool is_same_literal(const Tree *pattern, const Tree *subject);
bool match_type_name(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next);
bool match_typed(Matcher *matcher, const Tree *pattern, AstlTypeId type, Row subjects,
                 const Goal *next);
bool match_declarator(Matcher *matcher, const Tree *pattern, const Tree *subject, const Goal *next);

#endif
