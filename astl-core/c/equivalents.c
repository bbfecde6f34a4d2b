#include "c/equivalents.h"

#include "c/align.h"
#include "c/names.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_COMPARED_DEPTH = 1000 };

Tree *written_form(const Quotes *quotes, Tree *node) {
    const Written *written = writing_of(quotes, node);
    return written ? written->tree : node;
}

Tree *bound_form(const Quotes *quotes, Tree *node) {
    const Written *written = own_writing(quotes->vm, node);
    bool has_counterpart =
        written && written->compiled && writing_of(quotes, written->compiled) == written;
    return has_counterpart ? written->compiled : node;
}

static Tree *compiled_form(const Quotes *quotes, Tree *node) {
    const Written *written = own_writing(quotes->vm, node);
    return written ? written->compiled : node;
}

/* What folding makes of an operation depends on the flags, so it does not count. */
Tree *expanded_form(const Quotes *quotes, Tree *written) {
    Tree *compiled = compiled_form(quotes, written);
    if (!compiled || compiled == written)
        return NULL;
    if (has_name(written, "expression_statement"))
        return has_name(compiled, "expression_statement") ? NULL : compiled;
    if (is_literal_node(compiled))
        return is_literal_node(written) && !has_name(written, "string_literal") ? NULL : compiled;
    if (name_token(written) && name_token(compiled))
        return name_token(written)->name == name_token(compiled)->name ? NULL : compiled;
    bool is_expanded = name_token(written) || has_name(compiled, "function_call") ||
                       (may_be_macro(written) && site_of(quotes->vm, compiled).macro_count);
    return is_expanded && !have_same_shape(written, compiled) ? compiled : NULL;
}

bool is_pointer(const Quotes *quotes, const Tree *node) {
    AstlTypeInfo type;
    describe_value_type(source_of(quotes->vm, node), node->origin.type, &type);
    return is_name_among(type.kind, "pointer array function");
}

Tree *pointer_under_cast(const Quotes *quotes, const Tree *node) {
    if (!is_cast_node(node))
        return NULL;
    const Tree *type = leaf_token(node->children[0]);
    bool is_to_pointer = is_pointer(quotes, node) || (type && strchr(type->text->bytes, '*'));
    return is_to_pointer && is_pointer(quotes, node->children[1]) ? node->children[1] : NULL;
}

static bool is_name_or_type(const Tree *node) {
    return name_token(node) || (has_name(node, "type_name") && leaf_token(node));
}

/* Where both have a text, it decides: two macros with one value may differ elsewhere. */
static bool are_same(Quotes *quotes, Tree *left, Tree *right, int depth) {
    if (left == right)
        return true;
    if (left->is_token || right->is_token)
        return left->is_token && right->is_token && left->text == right->text;
    if (depth == MAX_COMPARED_DEPTH)
        return trees_equal(quotes->vm, left, right);
    bool as_written = (writing_of(quotes, left) && writing_of(quotes, right)) ||
                      !compiled_form(quotes, left) || !compiled_form(quotes, right);
    left = (as_written ? written_form : compiled_form)(quotes, left);
    right = (as_written ? written_form : compiled_form)(quotes, right);
    if (is_name_or_type(left) && is_name_or_type(right))
        return leaf_token(left)->text == leaf_token(right)->text;
    if (left->name != right->name || left->arity != right->arity)
        return false;
    if (is_statement_node(left)) {
        align_parts(quotes, left, NULL);
        align_parts(quotes, right, NULL);
    }
    for (size_t i = 0; i < left->arity; i++)
        if (!are_same(quotes, left->children[i], right->children[i], depth + 1))
            return false;
    /* The statements within one are not read with it. */
    return left->arity || !has_name(left, "statement_expression");
}

bool is_same_code(Quotes *quotes, Tree *left, Tree *right) {
    return are_same(quotes, left, right, 0);
}

/* ---- Conditions ----------------------------------------------------------------------------- */

bool is_null_name(const Tree *node) {
    return name_token(node) && is_name_among(name_token(node)->name->bytes, "NULL nullptr __null");
}

/* C++ keeps an enumerator's name, and C that of a constant variable unless it optimises. */
bool is_known_integer(const Quotes *quotes, const Tree *node, int64_t *value) {
    *value = 0;
    if (!name_token(node) || is_null_name(node))
        return is_null_name(node) || evaluate(node, target_of(quotes->vm, node), value);
    const char *digits = describe_object(quotes->vm, node).value;
    if (digits)
        *value = *digits == '-' ? strtoll(digits, NULL, 10) : (int64_t)strtoull(digits, NULL, 10);
    return digits != NULL;
}

bool is_zero(const Quotes *quotes, Tree *node) {
    const Tree *compiled = compiled_form(quotes, node);
    int64_t value;
    return is_known_integer(quotes, without_casts(compiled ? compiled : node), &value) &&
           value == 0;
}

Tree *compared_with_zero(const Quotes *quotes, const Tree *node, const char *op) {
    if (node->arity != 2 || !has_name(node, op))
        return NULL;
    return is_zero(quotes, node->children[1])   ? node->children[0]
           : is_zero(quotes, node->children[0]) ? node->children[1]
                                                : NULL;
}

static bool is_hint(const Tree *node) {
    return callee_name(node) && strcmp(callee_name(node)->bytes, "__builtin_expect") == 0;
}

/* Whether a macro became a hint about its whole argument, and not about the opposite. */
static bool hints_at(const Quotes *quotes, Tree *compiled, const Tree *argument) {
    bool has_hint = false, is_negated = false;
    while (compiled && (compiled != compiled_form(quotes, (Tree *)argument) || !has_hint)) {
        bool is_not = has_name(compiled, "!") && compiled->arity == 1;
        has_hint |= is_hint(compiled);
        is_negated ^= is_not;
        compiled = is_not ? compiled->children[0]
                   : is_cast_node(compiled) || (is_hint(compiled) && compiled->arity == 3)
                       ? compiled->children[1]
                       : compared_with_zero(quotes, compiled, "!=");
    }
    return compiled && !is_negated;
}

Tree *same_condition(const Quotes *quotes, Tree *node) {
    if (node->arity == 1 && has_name(node, "!")) {
        const Tree *inner = written_form(quotes, node->children[0]);
        return inner->arity == 1 && has_name(inner, "!") ? inner->children[0] : NULL;
    }
    if (!callee_name(node) || node->arity < 2)
        return NULL;
    bool is_hinted =
        is_hint(node) || (node->arity == 2 && compiled_form(quotes, node) != node &&
                          hints_at(quotes, compiled_form(quotes, node), node->children[1]));
    return is_hinted ? node->children[1] : NULL;
}

const char *mirrored_operator(const Tree *node) {
    static const char *const pairs[][2] = {{"==", "=="}, {"!=", "!="}, {"<", ">"}, {">", "<"},
                                           {"<=", ">="}, {">=", "<="}, {"+", "+"}, {"*", "*"},
                                           {"&", "&"},   {"|", "|"},   {"^", "^"}};
    for (size_t i = 0; node->arity == 2 && i < COUNT_OF(pairs); i++)
        if (has_name(node, pairs[i][0]))
            return pairs[i][1];
    return NULL;
}

bool evaluate(const Tree *node, AstlTarget target, int64_t *value) {
    if (has_name(node, "integer_constant") && leaf_token(node)) {
        *value = (int64_t)strtoull(leaf_token(node)->text->bytes, NULL, 10);
        if (leaf_token(node)->name->bytes[0] == '\'' && *value <= UINT8_MAX && *value > INT8_MAX &&
            target.is_char_signed)
            *value -= UINT8_MAX + 1;
        return true;
    }
    int64_t left = 0, right;
    if (node->is_token || !is_name_among(node->name->bytes, "unary- + - * << |") ||
        node->arity == 0 || !evaluate(node->children[node->arity - 1], target, &right) ||
        (node->arity == 2 && !evaluate(node->children[0], target, &left)))
        return false;
    switch (node->name->bytes[0]) {
    case '+': return !__builtin_add_overflow(left, right, value);
    case '*': return !__builtin_mul_overflow(left, right, value);
    case '<':
        return right >= 0 && right < 63 &&
               !__builtin_mul_overflow(left, INT64_C(1) << right, value);
    case '|': *value = left | right; return true;
    default: return !__builtin_sub_overflow(left, right, value);
    }
}
