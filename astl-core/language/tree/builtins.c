/* The builtins on syntax trees, and on what the compiler knows about them. */
#include "language/runtime/builtins.h"

#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/reflection.h"
#include "language/runtime/vm.h"
#include "language/tree/print.h"

#include <string.h>

static Tree *tree_argument(AstlVm *vm, Arguments arguments) {
    return argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
}

static Tree *node_argument(AstlVm *vm, Arguments arguments, bool is_token) {
    static const char *const kinds[] = {"an operator node", "a token"};
    Tree *tree = tree_argument(vm, arguments);
    if (tree->is_token != is_token)
        fail(vm, "argument 1 of '%s' must be %s, not %s", arguments.callee->native->name,
             kinds[is_token], kinds[!is_token]);
    return tree;
}

static Value builtin_clone_ast(AstlVm *vm, Arguments arguments) {
    return object_value(clone_tree(vm, tree_argument(vm, arguments)));
}

static Value builtin_gentext(AstlVm *vm, Arguments arguments) {
    Tree *tree = tree_argument(vm, arguments);
    if (!has_print_rules(vm))
        fail(vm, "'gentext' needs print rules, and this program has none");
    return object_value(print_tree(vm, &vm->program.printing, tree));
}

static Value builtin_isoperator(AstlVm *vm, Arguments arguments) {
    return boolean_value(!tree_argument(vm, arguments)->is_token);
}

static Value builtin_location(AstlVm *vm, Arguments arguments) {
    Value where = arguments.values[0];
    Place place = where.type == TYPE_FLOW_NODE ? place_of_node(vm, where.node)
                                               : (Place){tree_argument(vm, arguments), false};
    Buffer text = {0};
    add_location(vm, &text, place.tree, place.at_end);
    return object_value(string_from_buffer(vm, &text));
}

static Value builtin_make_node(AstlVm *vm, Arguments arguments) {
    String *op = intern_string(vm, to_string(vm, arguments.values[0]));
    List *subtrees = list_new(vm);
    for (size_t i = 1; i < arguments.count; i++)
        push_subtrees(vm, subtrees, arguments.values[i], arguments.values[i].type == TYPE_LIST);
    Tree *tree = tree_from_list(vm, op, subtrees);
    drop(vm, subtrees);
    drop(vm, op);
    return object_value(tree);
}

static Value builtin_make_token(AstlVm *vm, Arguments arguments) {
    return object_value(token_from_text(vm, arguments.values[0]));
}

static Value builtin_operator(AstlVm *vm, Arguments arguments) {
    return object_value(hold(node_argument(vm, arguments, false)->name));
}

static Value builtin_tokenliteral(AstlVm *vm, Arguments arguments) {
    return object_value(hold(node_argument(vm, arguments, true)->name));
}

static Value builtin_tokentext(AstlVm *vm, Arguments arguments) {
    return object_value(hold(node_argument(vm, arguments, true)->text));
}

const Native location_builtin = {"location", builtin_location, 1, 1};

const Native reserved_tree_builtins[] = {
    {"clone_ast", builtin_clone_ast, 1, 1},
    {"gentext", builtin_gentext, 1, 1},
    {"isoperator", builtin_isoperator, 1, 1},
    {"location", builtin_location, 1, 1},
    {"make_node", builtin_make_node, 1, ANY_NUMBER},
    {"make_token", builtin_make_token, 1, 1},
    {"operator", builtin_operator, 1, 1},
    {"tokenliteral", builtin_tokenliteral, 1, 1},
    {"tokentext", builtin_tokentext, 1, 1},
    {0},
};

static Value builtin_extract_attributes(AstlVm *vm, Arguments arguments) {
    return object_value(dict_clone(vm, tree_attributes(vm, tree_argument(vm, arguments))));
}

static Value builtin_type_of(AstlVm *vm, Arguments arguments) {
    const Tree *tree = tree_argument(vm, arguments);
    return tree->source ? object_value(hold(reflect_type(source_of(vm, tree), tree->origin.type)))
                        : NULL_VALUE;
}

static Value builtin_members_of(AstlVm *vm, Arguments arguments) {
    const List *members = reflect_members(vm, argument_of_type(vm, arguments, 0, TYPE_DICT).dict);
    if (!members)
        fail(vm, "argument 1 of 'members_of' must be a type, as 'type_of' gives one");
    return object_value(list_of(vm, members->items, members->count));
}

/* The compiler has folded constant expressions, so only leaves are left to look at. */
static Value leaf_value(AstlVm *vm, const Tree *tree) {
    if (has_name(tree, "integer_constant") && tree->arity == 1 && tree->children[0]->is_token) {
        const char *digits = tree->children[0]->text->bytes;
        return integer_parse(vm, digits, strcspn(digits, "uUlL"));
    }
    if (!has_name(tree, "identifier") || !tree->origin.object)
        return NULL_VALUE;
    const Value *value =
        dict_find(reflect_object(source_of(vm, tree), tree->origin.object), symbol(vm, "value"));
    return value ? retain(*value) : NULL_VALUE;
}

static Value builtin_constant_value(AstlVm *vm, Arguments arguments) {
    const Tree *tree = tree_argument(vm, arguments);
    bool is_negated = has_name(tree, "unary-") && tree->arity == 1;
    Value value = leaf_value(vm, is_negated ? tree->children[0] : tree);
    if (is_negated && is_integer(value))
        assign(vm, &value, integer_apply(vm, SUBTRACT, integer_value(0), value));
    return value;
}

static Value builtin_macro_definitions(AstlVm *vm, Arguments arguments) {
    const AstlSource *source = source_of(vm, argument_of_type(vm, arguments, 0, TYPE_TREE).tree);
    const char *(*next)(void *, size_t) = source ? source->methods->macro : NULL;
    String *name = to_string(vm, arguments.values[1]);
    List *definitions = list_new(vm);
    const char *text;
    for (size_t i = 0; next && (text = next(source->data, i)); i++)
        if (text[0] == name->bytes[0] && strcspn(text, "( ") == name->length &&
            memcmp(text, name->bytes, name->length) == 0)
            list_push(vm, definitions, object_value(string_of(vm, text)));
    drop(vm, name);
    return object_value(definitions);
}

static Value builtin_macros_of(AstlVm *vm, Arguments arguments) {
    AstlSiteInfo site = site_of(vm, tree_argument(vm, arguments));
    List *macros = list_new(vm);
    for (size_t i = 0; i < site.macro_count; i++)
        list_push(vm, macros, object_value(string_of(vm, site.macros[i])));
    return object_value(macros);
}

static Value builtin_in_system_header(AstlVm *vm, Arguments arguments) {
    return boolean_value(lies_in_system_header(vm, tree_argument(vm, arguments)));
}

static Value builtin_source_text(AstlVm *vm, Arguments arguments) {
    return object_value(text_as_written(vm, tree_argument(vm, arguments)));
}

const Native tree_builtins[] = {
    {"extract_attributes", builtin_extract_attributes, 1, 1},
    {"type_of", builtin_type_of, 1, 1},
    {"members_of", builtin_members_of, 1, 1},
    {"constant_value", builtin_constant_value, 1, 1},
    {"macro_definitions", builtin_macro_definitions, 2, 2},
    {"macros_of", builtin_macros_of, 1, 1},
    {"in_system_header", builtin_in_system_header, 1, 1},
    {"source_text", builtin_source_text, 1, 1},
    {0},
};
