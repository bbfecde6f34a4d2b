/* Several units as one program. */
#include "language/runtime/list.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"
#include "language/tree/trace.h"
#include "rewrite/rewrites.h"

/* Rules that were written for one unit find the same shape here. */
static Tree *join_units(AstlVm *vm, Tree *const *roots, size_t count) {
    GUARD(vm, NULL);
    List *items = list_new(vm);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < roots[i]->arity; k++)
            list_push(vm, items, object_value(hold(roots[i]->children[k])));
    Tree *program = pin(vm, tree_from_list(vm, symbol(vm, "translation_unit"), items));
    drop(vm, items);
    return program;
}

/* A patch needs the macros of its own unit. */
static AstlStatus rewrite_units(AstlVm *vm, Tree *const *roots, size_t count) {
    GUARD(vm, vm->base.status);
    for (size_t i = 0; i < count; i++)
        run_rewrites(vm, roots[i]);
    print_trace(vm, vm->root.tree);
    streams_flush(vm);
    return ASTL_OK;
}

AstlStatus astl_run_program(AstlVm *vm, AstlTree *const *roots, size_t count) {
    astl_run_unit(vm, join_units(vm, roots, count), NULL, 0);
    return rewrite_units(vm, roots, count);
}
