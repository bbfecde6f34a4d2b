/* Names, literals, types and declarators: the part of the matcher that goals.h shares with match.c.
 */
#include "c/goals.h"

#include "c/equivalents.h"
#include "c/match_types.h"
#include "c/names.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

/* A scope counts only where both have one. */
static bool is_same_name(const Tree *pattern, const Tree *token) {
    const String *ours = pattern->text, *theirs = token->text;
    const String *shorter = ours->length < theirs->length ? ours : theirs;
    const String *longer = shorter == ours ? theirs : ours;
    return pattern->name == token->name &&
           strcmp(longer->bytes + longer->length - shorter->length, shorter->bytes) == 0;
}

static bool is_null_pointer(const Quotes *quotes, Tree *node) {
    return is_null_name(node) || (is_zero(quotes, node) && is_pointer(quotes, node));
}

bool match_identifier(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    if (is_null_name(pattern))
        return is_null_pointer(matcher->quotes, subject) && solve_goals(matcher, next);
    bool is_named =
        leaf_token(subject) && is_name_among(subject->name->bytes, "identifier type_name");
    return is_named && is_same_name(leaf_token(pattern), leaf_token(subject)) &&
           solve_goals(matcher, next);
}

static const char *suffix_of(const Tree *number) {
    const char *literal = leaf_token(number)->name->bytes;
    return literal + (*literal == '\'' ? strlen(literal) : strcspn(literal, "uUlL"));
}

bool match_number(Matcher *matcher, const Tree *pattern, int64_t value, const Tree *subject,
                  const Goal *next) {
    int64_t other;
    if (!is_known_integer(matcher->quotes, subject, &other) || other != value)
        return false;
    if (name_token(subject) && !is_null_name(subject))
        return solve_despite(matcher, FROM_CONSTANT, next);
    bool has_other_type = value && leaf_token(pattern) && leaf_token(subject) &&
                          strlen(suffix_of(pattern)) != strlen(suffix_of(subject));
    return solve_despite(matcher,
                         has_other_type ? "a number has another type than the rule gives it"
                                        : matcher->objection,
                         next);
}

bool is_same_literal(const Tree *pattern, const Tree *subject) {
    if (pattern->name != subject->name || !leaf_token(subject))
        return false;
    const String *ours = leaf_token(pattern)->text, *theirs = leaf_token(subject)->text;
    return has_name(pattern, "floating_constant")
               ? strtod(ours->bytes, NULL) == strtod(theirs->bytes, NULL)
               : ours == theirs;
}

/* ---- Types and declarations ----------------------------------------------------------------- */

static bool bind_type(Matcher *matcher, const Tree *type, Tree *rest, const Goal *next) {
    return type->arity == 2 ? bind_hole(matcher, type->children[0], rest, next)
                            : solve_goals(matcher, next);
}

bool match_type_name(Matcher *matcher, const Tree *pattern, Tree *subject, const Goal *next) {
    Tree *rest = subject;
    bool is_any = pattern->arity == 2 && pattern->children[1]->text->length == 0;
    return (is_any || names_same_type(matcher->quotes, pattern, subject, &rest)) &&
           bind_type(matcher, pattern, rest, next);
}

/* `pattern` has a type, and then what `subject` is to match. */
bool match_typed(Matcher *matcher, const Tree *pattern, AstlTypeId type, Row subjects,
                 const Goal *next) {
    Quotes *quotes = matcher->quotes;
    Tree *rest = NULL;
    return has_type(quotes, pattern->children[0], source_of(quotes->vm, subjects.items[0]), type,
                    &rest) &&
           bind_type(matcher, pattern->children[0], rest, &(Goal){pattern, 1, subjects, next});
}

static Tree *new_number(AstlVm *vm, int64_t value) {
    Tree *digits = token_from_text(vm, integer_value(value));
    return pin(vm, tree_over(vm, symbol(vm, "integer_constant"), digits));
}

bool match_declarator(Matcher *matcher, const Tree *pattern, const Tree *subject,
                      const Goal *next) {
    AstlVm *vm = matcher->quotes->vm;
    if (!has_name(subject, "direct_declarator") || subject->arity != 1 ||
        !has_storage(matcher->quotes, pattern->children[0], subject->children[0]))
        return false;
    Tree *parts[2] = {subject->children[0]};
    AstlTypeId type = parts[0]->origin.type;
    if (pattern->arity == 3) {
        AstlTypeInfo array, element;
        describe_value_type(source_of(vm, parts[0]), type, &array);
        if (strcmp(array.kind, "array") != 0)
            return false;
        type = describe_value_type(source_of(vm, parts[0]), array.target, &element);
        bool has_length = array.size >= 0 && element.size > 0;
        if (has_name(pattern->children[2], "empty"))
            parts[1] = pattern->children[2];
        else if (has_length)
            parts[1] = new_number(vm, array.size / element.size);
        else
            return false;
    }
    return match_typed(matcher, pattern, type, (Row){parts, pattern->arity - 1}, next);
}
