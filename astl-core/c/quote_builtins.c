/* The functions that the code for a quote calls. */
#include "c/match.h"

#include "c/align.h"
#include "c/quotes.h"
#include "language/runtime/convert.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

static Value run_matcher(AstlVm *vm, Arguments arguments) {
    Value subject = arguments.values[0];
    return subject.type == TYPE_TREE
               ? object_value(match_quote(vm->quotes, arguments.callee->data, subject.tree))
               : NULL_VALUE;
}

/* A number, a string or a token becomes the leaf that its text would be in C. */
static Tree *as_code(AstlVm *vm, Value value) {
    if (value.type != TYPE_TREE && value.type != TYPE_STRING && !is_integer(value))
        fail(vm, "a '$' name in a quote must hold a tree, a string or an integer, not %s",
             type_phrase(value.type));
    Tree *tree = to_tree(vm, value);
    if (!tree->is_token)
        return tree;
    const char *text = tree->name->bytes;
    if (*text == '-' && isdigit((unsigned char)text[1])) {
        Tree *digits = token_new(vm, symbol(vm, text + 1), symbol(vm, text + 1));
        drop(vm, tree);
        return tree_over(vm, symbol(vm, "unary-"),
                         tree_over(vm, symbol(vm, "integer_constant"), digits));
    }
    const char *op = *text == '"'                    ? "string_literal"
                     : isdigit((unsigned char)*text) ? "integer_constant"
                                                     : "identifier";
    return tree_over(vm, symbol(vm, op), tree);
}

static Value run_as_expression(AstlVm *vm, Arguments arguments) {
    return object_value(as_code(vm, arguments.values[0]));
}

static Value run_as_statement(AstlVm *vm, Arguments arguments) {
    Tree *code = as_code(vm, arguments.values[0]);
    return object_value(
        is_statement_node(code) ? code : tree_over(vm, symbol(vm, "expression_statement"), code));
}

/* The hole stood behind the words of the text, and before its stars and brackets. */
static Value run_as_type(AstlVm *vm, Arguments arguments) {
    Tree *type = as_code(vm, arguments.values[0]);
    const char *around = arguments.values[1].string->bytes;
    if (!leaf_token(type))
        fail(vm, "a '$' name within a type must hold a type, not a '%s' node", type->name->bytes);
    if (!*around && has_name(type, "type_name"))
        return object_value(type);
    size_t before = strcspn(around, "*[");
    Buffer text = {0};
    buffer_add(vm, &text, around, before);
    buffer_format(vm, &text, "%s%s", before && around[before - 1] != ' ' ? " " : "",
                  leaf_token(type)->text->bytes);
    buffer_format(vm, &text, "%s%s", around[before] && vector_last(&text) != '*' ? " " : "",
                  around + before);
    drop(vm, type);
    String *spelling = intern_string(vm, string_from_buffer(vm, &text));
    Tree *made = tree_over(vm, symbol(vm, "type_name"), token_new(vm, spelling, spelling));
    drop(vm, spelling);
    return object_value(made);
}

static Value builtin_as_written(AstlVm *vm, Arguments arguments) {
    Tree *node = argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    if (!node->is_token && !is_statement_node(node))
        align_alone(quotes_of(vm), node);
    return object_value(hold(own_text(quotes_of(vm), node)));
}

const Native quote_builtins[] = {{"as_written", builtin_as_written, 1, 1}, {0}};

const Native quote_matcher = {"a quote", run_matcher, 1, 1};
const Native hole_as_expression = {"a quote", run_as_expression, 1, 1};
const Native hole_as_statement = {"a quote", run_as_statement, 1, 1};
const Native hole_as_type = {"a quote", run_as_type, 2, 2};
