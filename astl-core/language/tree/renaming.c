/* Equality of trees up to the names of their locals. */
#include "language/runtime/builtins.h"

#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/vm.h"

#include <string.h>

typedef struct Renaming {
    AstlVm *vm;
    String *kind, *is_global, *storage;
    Map partners; /* by object and side */
    Trees pending[2];
} Renaming;

static bool has_text(const Dict *object, const String *key, const char *text) {
    const Value *value = dict_find(object, key);
    return value && value->type == TYPE_STRING && strcmp(value->string->bytes, text) == 0;
}

/* The object that a leaf names, if that is a local. */
static Dict *local_of(const Renaming *renaming, Tree *node) {
    AstlVm *vm = renaming->vm;
    if ((!node->attributes && !node->origin.object) || node->arity != 1 ||
        !node->children[0]->is_token)
        return NULL;
    const Value *object = dict_find(tree_attributes(vm, node), vm->names.object);
    if (!object || object->type != TYPE_DICT)
        return NULL;
    const Value *is_global = dict_find(object->dict, renaming->is_global);
    if ((is_global && is_global->type == TYPE_BOOLEAN && is_global->integer) ||
        has_text(object->dict, renaming->storage, "extern"))
        return NULL;
    bool is_local = has_text(object->dict, renaming->kind, "variable") ||
                    has_text(object->dict, renaming->kind, "parameter") ||
                    has_text(object->dict, renaming->kind, "label");
    return is_local ? object->dict : NULL;
}

static bool pair_up(Renaming *renaming, Dict *object, int side, Dict *partner) {
    const Dict *known = map_get(&renaming->partners, KEY(object), (uint64_t)side);
    if (!known)
        map_put(renaming->vm, &renaming->partners, KEY(object), (uint64_t)side, partner);
    return !known || known == partner;
}

static bool nodes_agree(Renaming *renaming, Tree *left, Tree *right) {
    if (left->is_token != right->is_token || left->name != right->name ||
        left->arity != right->arity)
        return false;
    Dict *one = local_of(renaming, left), *other = local_of(renaming, right);
    if (one || other)
        return one && other && pair_up(renaming, one, 0, other) && pair_up(renaming, other, 1, one);
    for (size_t i = 0; i < left->arity; i++) {
        vector_push(renaming->vm, &renaming->pending[0], left->children[i]);
        vector_push(renaming->vm, &renaming->pending[1], right->children[i]);
    }
    return true;
}

static void add_trees(AstlVm *vm, Arguments arguments, size_t index, Trees *to) {
    Value value = arguments.values[index];
    const Value *items = value.type == TYPE_LIST ? value.list->items : &arguments.values[index];
    for (size_t i = 0; i < (value.type == TYPE_LIST ? value.list->count : 1); i++) {
        if (items[i].type != TYPE_TREE)
            fail(vm, "argument %zu of '%s' must be a tree or a list of trees, but has %s",
                 index + 1, arguments.callee->native->name, type_phrase(items[i].type));
        vector_push(vm, to, items[i].tree);
    }
}

/* Of two trees, or two lists of trees. */
static Value builtin_equal_up_to_renaming(AstlVm *vm, Arguments arguments) {
    Renaming renaming = {.vm = vm,
                         .kind = symbol(vm, "kind"),
                         .is_global = symbol(vm, "is_global"),
                         .storage = symbol(vm, "storage")};
    Trees *left = &renaming.pending[0], *right = &renaming.pending[1];
    add_trees(vm, arguments, 0, left);
    add_trees(vm, arguments, 1, right);
    bool are_equal = left->count == right->count;
    while (are_equal && left->count)
        are_equal = nodes_agree(&renaming, vector_pop(left), vector_pop(right));
    vector_free(vm, left);
    vector_free(vm, right);
    map_free(vm, &renaming.partners);
    return boolean_value(are_equal);
}

const Native renaming_builtins[] = {{"equal_up_to_renaming", builtin_equal_up_to_renaming, 2, 2},
                                    {0}};
