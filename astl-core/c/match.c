/* Sequences, operators and statements. */
#include "c/goals.h"

#include "c/align.h"
#include "c/equivalents.h"
#include "c/surroundings.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"
#include "language/tree/transform.h"

static const char FROM_MACRO[] = "the rule matched what the code stands for, not what is written";
static const char PAST_CAST[] = "the text has a cast that the rule has not";

typedef enum Role {
    AS_OPERAND,
    AS_VALUE, /* only its value is used, so a cast between pointers changes nothing */
    AS_CONDITION,
    AS_BODY
} Role;

static bool match_node(Matcher *matcher, const Tree *pattern, Tree *subject, Role role,
                       const Goal *next);

static Row row_of(const Tree *node) {
    static Tree *const none[1];
    return (Row){node->arity ? node->children : none, node->arity};
}

static Row row_after(Row row, size_t skipped) {
    return (Row){row.items + skipped, row.count - skipped};
}

static bool match_row(Matcher *matcher, const Tree *pattern, Row subjects, const Goal *next) {
    return solve_goals(matcher, &(Goal){pattern, 0, subjects, next});
}

bool solve_despite(Matcher *matcher, const char *objection, const Goal *goal) {
    const char *earlier = matcher->objection;
    matcher->objection = objection;
    bool is_over = solve_goals(matcher, goal);
    matcher->objection = earlier;
    return is_over;
}

/* ---- Holes ---------------------------------------------------------------------------------- */

static bool record_solution(Matcher *matcher) {
    AstlVm *vm = matcher->quotes->vm;
    List *solution = list_new(vm);
    for (size_t i = 0; i < matcher->quote->hole_count; i++) {
        List *values = matcher->quote->holes[i].is_sequence ? list_new(vm) : solution;
        for (size_t k = 0; k < matcher->bound[i].count; k++)
            list_push(vm, values,
                      object_value(hold(bound_form(matcher->quotes, matcher->bound[i].items[k]))));
        if (values != solution)
            list_push(vm, solution, object_value(values));
    }
    if (!matcher->solutions)
        matcher->solutions = list_new(vm);
    list_push(vm, matcher->solutions, object_value(solution));
    if (matcher->objection)
        matcher->lasting_objection = matcher->objection;
    return matcher->quote->hole_count == 0 || matcher->solutions->count == MOST_SOLUTIONS;
}

static bool match_again(Matcher *matcher, Row known, Row row, const Goal *next) {
    for (size_t i = 0; i < row.count && known.count == row.count; i++)
        if (!is_same_code(matcher->quotes, known.items[i], row.items[i]))
            return false;
    return known.count == row.count && solve_goals(matcher, next);
}

/* The count of holes for `$_`. */
static size_t index_of(const Quote *quote, const Tree *hole) {
    size_t i = 0;
    while (i < quote->hole_count && quote->holes[i].name != leaf_token(hole)->name)
        i++;
    return i;
}

static bool is_free_hole(const Quote *quote, const Tree *pattern) {
    if (!has_name(pattern, "$"))
        return false;
    size_t i = index_of(quote, pattern);
    return i == quote->hole_count || !quote->holes[i].is_repeated;
}

static bool bind(Matcher *matcher, const Tree *hole, Row row, const Goal *next) {
    size_t i = index_of(matcher->quote, hole);
    if (i == matcher->quote->hole_count)
        return solve_goals(matcher, next);
    if (matcher->bound[i].items)
        return match_again(matcher, matcher->bound[i], row, next);
    matcher->bound[i] = row;
    bool is_over = solve_goals(matcher, next);
    matcher->bound[i] = (Row){0};
    return is_over;
}

bool bind_hole(Matcher *matcher, const Tree *hole, Tree *node, const Goal *next) {
    return bind(matcher, hole, (Row){&node, 1}, next);
}

/* The shortest comes first. */
static bool match_sequence(Matcher *matcher, const Goal *goal) {
    bool is_last = goal->index + 1 == goal->pattern->arity;
    for (size_t n = is_last ? goal->subjects.count : 0; n <= goal->subjects.count; n++)
        if (bind(matcher, goal->pattern->children[goal->index], (Row){goal->subjects.items, n},
                 &(Goal){goal->pattern, goal->index + 1, row_after(goal->subjects, n), goal->next}))
            return true;
    return false;
}

static Role role_at(const Tree *pattern, size_t index) {
    const char *op = pattern->name->bytes;
    if (is_name_among(op, "function_call = declaration cast_expression"))
        return index > 0 ? AS_VALUE : AS_OPERAND;
    if (holds_statement(pattern, index))
        return has_name(pattern, "compound_statement") ? AS_OPERAND : AS_BODY;
    if (holds_condition(pattern, index))
        return AS_CONDITION;
    return is_name_among(op, "== != return") ? AS_VALUE : AS_OPERAND;
}

bool solve_goals(Matcher *matcher, const Goal *goal) {
    if (!goal)
        return record_solution(matcher);
    if (goal->index == goal->pattern->arity)
        return goal->subjects.count == 0 && solve_goals(matcher, goal->next);
    const Tree *pattern = goal->pattern->children[goal->index];
    if (has_name(pattern, "$..."))
        return match_sequence(matcher, goal);
    return goal->subjects.count &&
           match_node(
               matcher, pattern, goal->subjects.items[0], role_at(goal->pattern, goal->index),
               &(Goal){goal->pattern, goal->index + 1, row_after(goal->subjects, 1), goal->next});
}

/* ---- Operators ------------------------------------------------------------------------------ */

/* `x = e` also finds `T x = e`, unless a rewrite would then replace the declaration. */
static bool match_initialization(Matcher *matcher, const Tree *pattern, Tree *subject,
                                 const Goal *next) {
    const Rewrite *rewrite = matcher->quotes->vm->rewrite;
    if (has_name(pattern, "expression_statement"))
        pattern = pattern->children[0];
    if (!has_name(pattern, "=") || subject->arity != 2 || subject->children[0]->arity != 1 ||
        (rewrite && rewrite->walk.node == matcher->subject))
        return false;
    align_parts(matcher->quotes, subject, NULL);
    Tree *parts[] = {subject->children[0]->children[0], subject->children[1]};
    return match_row(matcher, pattern, (Row){parts, 2}, next);
}

static bool is_truth_value(const Tree *node) {
    return is_name_among(node->name->bytes, "! && || == != < > <= >=");
}

/* `pattern` compares `operand` with zero, and `tested` is tested for being zero, or not. */
static bool match_tested(Matcher *matcher, const Tree *pattern, const Tree *operand, Tree *tested,
                         const Goal *next) {
    const Tree *zero = pattern->children[pattern->children[0] == operand];
    const Tree *form = written_form(matcher->quotes, tested);
    return !is_truth_value(form) && (!is_null_name(zero) || is_pointer(matcher->quotes, form)) &&
           match_node(matcher, operand, tested, AS_VALUE, next);
}

/* `!e` and `e == 0` match each other. */
static bool match_negation(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    if (has_name(pattern, "!")) {
        Tree *tested = compared_with_zero(matcher->quotes, subject, "==");
        return tested && match_node(matcher, pattern->children[0], tested, AS_VALUE, next);
    }
    const Tree *operand = compared_with_zero(matcher->quotes, pattern, "==");
    return operand && has_name(subject, "!") && subject->arity == 1 &&
           match_tested(matcher, pattern, operand, subject->children[0], next);
}

/* If both sides could be anything, only the operator is asked for. */
static bool match_mirrored(Matcher *matcher, const Tree *pattern, const Tree *subject,
                           const Goal *next) {
    const char *op = mirrored_operator(pattern);
    if (!op || !has_name(subject, op) || subject->arity != 2 ||
        (is_free_hole(matcher->quote, pattern->children[0]) &&
         is_free_hole(matcher->quote, pattern->children[1])))
        return false;
    const Written *written = own_writing(matcher->quotes->vm, subject);
    if (written && has_name(written->compiled, "function_call"))
        return false;
    Tree *parts[] = {subject->children[1], subject->children[0]};
    return match_row(matcher, pattern, (Row){parts, 2}, next);
}

static bool match_operands(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    /* The survey has read each statement whose text has the word. */
    if (is_statement_node(subject) &&
        !(has_name(pattern, "expression_statement") && has_word(pattern)))
        align_parts(matcher->quotes, subject, NULL);
    return match_row(matcher, pattern, row_of(subject), next);
}

/* Takes `subject` as it stands, whether that is a written or a compiled node. */
static bool match_shape(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    int64_t value;
    if (evaluate(pattern, target_of(matcher->quotes->vm, subject), &value))
        return match_number(matcher, pattern, value, subject, next);
    if (name_token(pattern))
        return match_identifier(matcher, pattern, subject, next);
    if (has_name(pattern, "type_name"))
        return match_type_name(matcher, pattern, subject, next);
    if (leaf_token(pattern))
        return is_same_literal(pattern, subject) && solve_goals(matcher, next);
    if (has_name(pattern, "typed_declarator"))
        return match_declarator(matcher, pattern, subject, next);
    if (pattern->name != subject->name && has_name(subject, "declaration"))
        return match_initialization(matcher, pattern, subject, next);
    return (pattern->name == subject->name && match_operands(matcher, pattern, subject, next)) ||
           match_mirrored(matcher, pattern, subject, next) ||
           match_negation(matcher, pattern, subject, next);
}

typedef bool Attempt(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next);

static bool attempt_despite(Matcher *matcher, const char *objection, Attempt *attempt,
                            const Tree *pattern, Tree *subject, const Goal *next) {
    const char *earlier = matcher->objection;
    matcher->objection = objection;
    bool is_over = attempt(matcher, pattern, subject, next);
    matcher->objection = earlier;
    return is_over;
}

static size_t solution_count(const Matcher *matcher) {
    return matcher->solutions ? matcher->solutions->count : 0;
}

/* The text comes first, then what a macro or a constant there stands for. */
static bool match_forms(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    Tree *written = written_form(matcher->quotes, subject);
    size_t found = solution_count(matcher);
    bool is_over = match_shape(matcher, pattern, written, next);
    if (is_over || solution_count(matcher) > found)
        return is_over;
    Tree *expanded = expanded_form(matcher->quotes, written);
    if (expanded)
        return attempt_despite(
            matcher, is_literal_node(expanded) ? FROM_CONSTANT : FROM_MACRO, match_shape, pattern,
            is_cast_node(pattern) ? expanded : (Tree *)without_casts(expanded), next);
    /* At the top, the statement within `do ... while (0)` is a match of its own. */
    return next && has_name(written, "do") && sole_statement(written) != written &&
           attempt_despite(matcher, FROM_MACRO, match_forms, pattern, sole_statement(written),
                           next);
}

static bool match_within(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    Quotes *quotes = matcher->quotes;
    Trees pending = {0};
    bool is_over = false;
    for (Tree *node = subject; node && !is_over;
         node = pending.count ? vector_pop(&pending) : NULL) {
        if (is_statement_node(node))
            align_parts(quotes, node, NULL);
        is_over = match_node(matcher, pattern->children[0], node, AS_OPERAND, next);
        Tree *form = written_form(quotes, node);
        if (form->arity == 0 && expanded_form(quotes, form))
            form = expanded_form(quotes, form);
        for (size_t i = form->arity; i-- > 0;)
            if (!form->children[i]->is_token)
                vector_push(quotes->vm, &pending, form->children[i]);
    }
    vector_free(quotes->vm, &pending);
    return is_over;
}

static bool match_operand(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    if (has_name(pattern, "$"))
        return bind_hole(matcher, pattern, subject, next);
    if (has_name(pattern, "$typed"))
        return !is_statement_node(subject) && !has_name(subject, "type_name") &&
               match_typed(matcher, pattern, subject->origin.type, (Row){&subject, 1}, next);
    if (has_name(pattern, "<...>"))
        return match_within(matcher, pattern, subject, next);
    /* `$s;` is any statement. It stands for the expression, if the statement is one. */
    if (has_name(pattern, "expression_statement") && has_name(pattern->children[0], "$") && next &&
        !has_name(written_form(matcher->quotes, subject), "expression_statement"))
        return bind_hole(matcher, pattern->children[0], subject, next);
    return match_forms(matcher, pattern, subject, next);
}

static bool match_value(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    size_t found = solution_count(matcher);
    bool is_over = match_operand(matcher, pattern, subject, next);
    if (is_over || solution_count(matcher) > found)
        return is_over;
    Tree *operand = pointer_under_cast(matcher->quotes, written_form(matcher->quotes, subject));
    return operand && attempt_despite(matcher, PAST_CAST, match_value, pattern, operand, next);
}

/* In a condition, `e`, `e != 0`, `!!e` and `likely(e)` match each other. */
static bool match_condition(Matcher *matcher, const Tree *pattern, Tree *subject,
                            const Goal *next) {
    Quotes *quotes = matcher->quotes;
    const Tree *operand = compared_with_zero(quotes, pattern, "!=");
    for (;;) {
        Tree *form = written_form(quotes, subject), *inner = same_condition(quotes, form);
        if (match_value(matcher, pattern, subject, next))
            return true;
        if (!inner && operand)
            return match_tested(matcher, pattern, operand, subject, next);
        subject = inner ? inner : compared_with_zero(quotes, form, "!=");
        if (!subject || has_name(pattern, "<...>"))
            return false;
    }
}

/* Braces around a single statement do not matter. */
static bool match_body(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    bool is_block = has_name(written_form(matcher->quotes, subject), "compound_statement");
    if (has_name(pattern, "compound_statement") && !is_block)
        return match_row(matcher, pattern, (Row){&subject, !has_name(subject, "empty")}, next);
    if (!is_block || subject->arity > 1 ||
        is_name_among(pattern->name->bytes, "compound_statement $ <...>"))
        return match_operand(matcher, pattern, subject, next);
    if (subject->arity == 1)
        return match_body(matcher, pattern, subject->children[0], next);
    return has_name(pattern, "empty") ? solve_goals(matcher, next)
                                      : match_operand(matcher, pattern, subject, next);
}

static bool match_node(Matcher *matcher, const Tree *pattern, Tree *subject, Role role,
                       const Goal *next) {
    static Attempt *const attempts[] = {[AS_OPERAND] = match_operand,
                                        [AS_VALUE] = match_value,
                                        [AS_CONDITION] = match_condition,
                                        [AS_BODY] = match_body};
    return !subject->is_token && attempts[role](matcher, pattern, subject, next);
}

List *match_quote(Quotes *quotes, const Quote *quote, Tree *subject) {
    if (subject->is_token)
        return NULL;
    if (!is_statement_node(subject) && !has_word(quote->pattern))
        align_alone(quotes, subject);
    Matcher matcher = {.quotes = quotes, .quote = quote, .subject = subject};
    Tree *form = own_text(quotes, subject);
    /* What a hidden node shares with another is a match of that one's. */
    const Written *written = own_writing(quotes->vm, subject);
    bool is_shared = written && written->compiled && own_text(quotes, written->compiled) != subject;
    (is_shared ? match_shape : match_operand)(&matcher, quote->pattern, form, NULL);
    const Tree *operand = compared_with_zero(quotes, quote->pattern, "!=");
    if (operand && !matcher.solutions && is_condition(quotes->vm, subject))
        match_tested(&matcher, quote->pattern, operand, form, NULL);
    if (matcher.solutions && !is_code(quotes, subject)) {
        drop(quotes->vm, matcher.solutions);
        return NULL;
    }
    if (matcher.solutions && quotes->vm->rewrite)
        vector_push(quotes->vm, &quotes->matches,
                    (QuotedMatch){subject, form, matcher.lasting_objection});
    return matcher.solutions;
}
