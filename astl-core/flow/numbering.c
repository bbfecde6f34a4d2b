#include "flow/numbering.h"

Numbering number_nodes(AstlVm *vm, const AstlFunction *function) {
    Numbering numbering = {function, mem_zeroed(vm, function->nodes.count * sizeof(size_t)), {0}};
    VECTOR(FlowNode *) pending = {0};
    vector_push(vm, &pending, function->exit);
    vector_push(vm, &pending, function->entry);
    while (pending.count) {
        FlowNode *node = vector_pop(&pending);
        if (number_of(&numbering, node))
            continue;
        vector_push(vm, &numbering.order, node);
        numbering.numbers[node->number] = numbering.order.count;
        for (size_t i = node->edge_count; i-- > 0;)
            if (stays_in_function(node, node->edges[i].to) && node->edges[i].to != function->exit)
                vector_push(vm, &pending, node->edges[i].to);
    }
    vector_free(vm, &pending);
    return numbering;
}

void numbering_free(AstlVm *vm, Numbering *numbering) {
    vector_free(vm, &numbering->order);
    mem_free(vm, numbering->numbers, numbering->function->nodes.count * sizeof(size_t));
}
