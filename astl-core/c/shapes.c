#include "c/shapes.h"

#include "c/grammar.h"
#include "language/runtime/text.h"

#include <string.h>

const Tree *leaf_token(const Tree *node) {
    return node->arity == 1 && node->children[0]->is_token ? node->children[0] : NULL;
}

const Tree *name_token(const Tree *node) {
    return has_name(node, "identifier") ? leaf_token(node) : NULL;
}

const String *callee_name(const Tree *node) {
    if (!has_name(node, "function_call") || node->arity == 0)
        return NULL;
    const Tree *callee = node->children[0];
    if ((has_name(callee, ".") || has_name(callee, "->")) && callee->arity == 2)
        callee = callee->children[1];
    return name_token(callee) ? name_token(callee)->name : NULL;
}

bool have_same_shape(const Tree *left, const Tree *right) {
    return left->name == right->name && left->arity == right->arity &&
           callee_name(left) == callee_name(right);
}

bool is_statement_node(const Tree *node) {
    /* Most nodes have a type, and of statements only a declaration does. */
    if (node->origin.type)
        return has_name(node, "declaration");
    return !node->is_token && is_statement_operator(node->name->bytes);
}

bool is_cast_node(const Tree *node) {
    return node->arity == 2 && has_name(node, "cast_expression");
}

const Tree *without_casts(const Tree *node) {
    while (is_cast_node(node))
        node = node->children[1];
    return node;
}

bool is_literal_node(const Tree *node) {
    node = without_casts(node);
    if (node->arity == 1 && has_name(node, "unary-"))
        node = without_casts(node->children[0]);
    return leaf_token(node) &&
           is_name_among(node->name->bytes, "integer_constant floating_constant string_literal");
}

bool may_be_macro(const Tree *node) {
    return name_token(node) ||
           (has_name(node, "function_call") && node->arity && name_token(node->children[0]));
}

static bool runs_once(const Tree *loop) {
    const Tree *test = has_name(loop, "do") && loop->arity == 2 ? loop->children[1] : NULL;
    return test && has_name(test, "integer_constant") && leaf_token(test) &&
           strcmp(leaf_token(test)->text->bytes, "0") == 0;
}

Tree *sole_statement(Tree *statement) {
    while (runs_once(statement) ||
           (has_name(statement, "compound_statement") && statement->arity == 1))
        statement = statement->children[0];
    return statement;
}
