#include "language/runtime/tree.h"

#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/reflection.h"
#include "language/runtime/vm.h"

#include <string.h>

Tree *token_new(AstlVm *vm, String *literal, String *text) {
    Tree *token = object_new(vm, TYPE_TREE, sizeof(Tree));
    token->is_token = true;
    token->name = hold(literal);
    token->text = hold(text);
    return token;
}

Tree *token_from_text(AstlVm *vm, Value text) {
    String *interned = intern_string(vm, to_string(vm, text));
    Tree *token = token_new(vm, interned, interned);
    drop(vm, interned);
    return token;
}

Tree *tree_new(AstlVm *vm, String *op, size_t arity) {
    Tree *tree = object_new(vm, TYPE_TREE, sizeof(Tree));
    tree->name = hold(op);
    tree->children = arity ? mem_zeroed(vm, arity * sizeof(Tree *)) : NULL;
    tree->arity = (uint32_t)arity;
    return tree;
}

Tree *tree_over(AstlVm *vm, String *op, Tree *subtree) {
    Tree *tree = tree_new(vm, op, 1);
    tree->children[0] = subtree;
    return tree;
}

Tree *tree_from_list(AstlVm *vm, String *op, const List *subtrees) {
    Tree *tree = tree_new(vm, op, subtrees->count);
    for (size_t i = 0; i < subtrees->count; i++)
        tree->children[i] = hold(subtrees->items[i].tree);
    return tree;
}

void push_subtrees(AstlVm *vm, List *subtrees, Value value, bool is_spliced) {
    if (!is_spliced) {
        list_push(vm, subtrees, object_value(to_tree(vm, value)));
        return;
    }
    List *elements = to_list(vm, value);
    for (size_t i = 0; i < elements->count; i++)
        list_push(vm, subtrees, object_value(to_tree(vm, elements->items[i])));
    drop(vm, elements);
}

Dict *tree_attributes(AstlVm *vm, Tree *tree) {
    if (!tree->attributes) {
        tree->attributes = dict_new(vm);
        if (tree->origin.object)
            dict_set(vm, tree->attributes, vm->names.object,
                     object_value(hold(reflect_object(source_of(vm, tree), tree->origin.object))));
    }
    return tree->attributes;
}

Tree *clone_node(AstlVm *vm, const Tree *tree) {
    Tree *clone = tree->is_token ? token_new(vm, tree->name, tree->text)
                                 : tree_new(vm, tree->name, tree->arity);
    for (size_t i = 0; i < tree->arity; i++)
        clone->children[i] = hold(tree->children[i]);
    clone->source = tree->source;
    clone->origin = tree->origin;
    clone->attributes = tree->attributes ? dict_clone(vm, tree->attributes) : NULL;
    return clone;
}

Tree *clone_tree(AstlVm *vm, const Tree *tree) {
    Tree *root = clone_node(vm, tree);
    Trees pending = {0};
    vector_push(vm, &pending, root);
    while (pending.count) {
        Tree *clone = vector_pop(&pending);
        for (size_t i = 0; i < clone->arity; i++) {
            Tree *original = clone->children[i];
            clone->children[i] = clone_node(vm, original);
            vector_push(vm, &pending, clone->children[i]);
            drop(vm, original);
        }
    }
    vector_free(vm, &pending);
    return root;
}

bool tree_contains(AstlVm *vm, const Tree *tree, const Tree *part) {
    Trees pending = {0};
    while (tree && tree != part) {
        for (size_t i = 0; i < tree->arity; i++)
            vector_push(vm, &pending, tree->children[i]);
        tree = pending.count ? vector_pop(&pending) : NULL;
    }
    vector_free(vm, &pending);
    return tree != NULL;
}

/* To wrap a node in place, `source` holds `target`: it then stands for the node as it was. */
void copy_tree(AstlVm *vm, Tree *target, const Tree *source) {
    if (target == source)
        return;
    Tree *contents =
        tree_contains(vm, source, target) ? clone_tree(vm, source) : clone_node(vm, source);
    Tree old = *target;
    vm->hooks.note_change(vm, target);
    old.header = contents->header;
    contents->header = target->header;
    *target = *contents;
    *contents = old;
    drop(vm, contents);
}

bool trees_equal(AstlVm *vm, const Tree *left, const Tree *right) {
    VECTOR(const Tree *) pending = {0};
    bool are_equal;
    for (;;) {
        are_equal = left->is_token == right->is_token && left->name == right->name &&
                    left->arity == right->arity;
        for (size_t i = 0; are_equal && left != right && i < left->arity; i++) {
            vector_push(vm, &pending, left->children[i]);
            vector_push(vm, &pending, right->children[i]);
        }
        if (!are_equal || !pending.count)
            break;
        right = vector_pop(&pending);
        left = vector_pop(&pending);
    }
    vector_free(vm, &pending);
    return are_equal;
}

bool has_name(const Tree *tree, const char *op) {
    return tree && !tree->is_token && strcmp(tree->name->bytes, op) == 0;
}

void tree_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const Tree *tree = object;
    visit(vm, tree->name, data);
    visit(vm, tree->attributes, data);
    if (tree->is_token)
        visit(vm, tree->text, data);
    for (size_t i = 0; i < tree->arity; i++)
        visit(vm, tree->children[i], data);
}

void tree_free(AstlVm *vm, void *object) {
    Tree *tree = object;
    if (!tree->is_token)
        mem_free(vm, tree->children, tree->arity * sizeof(Tree *));
    mem_free(vm, tree, sizeof(Tree));
}
