#include "flow/call_graph.h"

#include "language/runtime/vm.h"

typedef struct Visit {
    AstlFunction *function;
    size_t next_call;
} Visit;

static void add_in_postorder(AstlVm *vm, AstlFunction *start, bool *is_seen, Functions *order) {
    VECTOR(Visit) open = {0};
    for (AstlFunction *next = start; next || open.count;) {
        if (next && !is_seen[next->number]) {
            is_seen[next->number] = true;
            vector_push(vm, &open, (Visit){next, 0});
        }
        next = NULL;
        if (!open.count)
            break;
        Visit *top = &vector_last(&open);
        if (top->next_call < top->function->calls.count)
            next = direct_callee(top->function->calls.items[top->next_call++]);
        else
            vector_push(vm, order, vector_pop(&open).function);
    }
    vector_free(vm, &open);
}

/* Starting with the external functions makes one of those stand for its cycle. */
Functions callees_first(AstlVm *vm) {
    Functions order = {0};
    bool *is_seen = mem_zeroed(vm, vm->graphs->linked.count);
    for (int external = 1; external >= 0; external--)
        for (size_t i = 0; i < vm->graphs->linked.count; i++)
            if ((vm->graphs->linked.items[i]->symbol->info.storage == ASTL_EXTERNAL) == external)
                add_in_postorder(vm, vm->graphs->linked.items[i], is_seen, &order);
    mem_free(vm, is_seen, vm->graphs->linked.count);
    return order;
}
