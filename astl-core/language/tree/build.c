/* The functions of astl.h with which a host builds and reads trees. */
#include "language/runtime/vm.h"

AstlSource *source_new(AstlVm *vm, const AstlSourceMethods *methods, void *data) {
    if (vm->sources.count == UINT16_MAX)
        fail(vm, "there are more translation units than the limit of %d", UINT16_MAX);
    AstlSource *source = ARENA_NEW(vm, lasting_arena(vm), AstlSource);
    vector_push(vm, &vm->sources, source);
    *source = (AstlSource){.vm = vm,
                           .methods = methods,
                           .data = data,
                           .target = DEFAULT_TARGET,
                           .number = (uint16_t)vm->sources.count};
    return source;
}

AstlSource *astl_source(AstlVm *vm, const AstlSourceMethods *methods, void *data) {
    GUARD(vm, NULL);
    return source_new(vm, methods, data);
}

void astl_set_target(AstlSource *source, const AstlTarget *target) {
    if (source)
        source->target = *target;
}

AstlString *astl_intern(AstlVm *vm, const char *text, size_t length) {
    GUARD(vm, NULL);
    return symbol_of(vm, text, length);
}

Tree *source_adopt(const AstlSource *source, Tree *tree, const AstlOrigin *origin) {
    tree->source = source->number;
    tree->origin = *origin;
    return pin(source->vm, tree);
}

AstlTree *astl_token(AstlSource *source, AstlString *literal, AstlString *text, AstlOrigin origin) {
    GUARD_OBJECT(source, source->vm, NULL);
    return source_adopt(source, token_new(source->vm, literal, text), &origin);
}

AstlTree *astl_node(AstlSource *source, AstlString *op, AstlTree *const *subtrees, size_t count,
                    AstlOrigin origin) {
    GUARD_OBJECT(source, source->vm, NULL);
    Tree *tree = tree_new(source->vm, op, count);
    for (size_t i = 0; i < count; i++) {
        if (!subtrees[i])
            fail(source->vm, "the host gave no subtree %zu for a '%s' node", i + 1, op->bytes);
        tree->children[i] = hold(subtrees[i]);
    }
    return source_adopt(source, tree, &origin);
}

const char *astl_tree_operator(const AstlTree *tree) {
    return tree && !tree->is_token ? tree->name->bytes : NULL;
}

const char *astl_tree_literal(const AstlTree *tree) {
    return tree && tree->is_token ? tree->name->bytes : NULL;
}

size_t astl_tree_arity(const AstlTree *tree) {
    return tree ? tree->arity : 0;
}

AstlTree *astl_tree_child(const AstlTree *tree, size_t index) {
    return index < astl_tree_arity(tree) ? tree->children[index] : NULL;
}

AstlOrigin astl_tree_origin(const AstlTree *tree) {
    return tree ? tree->origin : (AstlOrigin){0};
}
