/* The flow graph as text: a line for each node, numbered in the order of reaching them. */
#include "tree/dump.h"

#include "flow/graph.h"
#include "runtime/vm.h"
#include "tree/source_text.h"

enum { TREE_WIDTH = 120 };

typedef struct Numbering {
    size_t *numbers; /* by node, from 1 */
    VECTOR(const FlowNode *) order;
} Numbering;

/* Depth first, with the exit last. Nodes that cannot be reached are left out. */
static void number_nodes(AstlVm *vm, const AstlFunction *function, Numbering *numbering) {
    VECTOR(const FlowNode *) pending = {0};
    vector_push(vm, &pending, function->exit);
    vector_push(vm, &pending, function->entry);
    while (pending.count) {
        const FlowNode *node = vector_pop(&pending);
        if (numbering->numbers[node->number])
            continue;
        vector_push(vm, &numbering->order, node);
        numbering->numbers[node->number] = numbering->order.count;
        for (size_t i = node->edge_count; node != function->exit && i-- > 0;)
            if (node->edges[i].to->function == function && node->edges[i].to != function->exit)
                vector_push(vm, &pending, node->edges[i].to);
    }
    vector_free(vm, &pending);
}

static const char *name_of(const AstlFunction *function) {
    return function->symbol->info.name ? function->symbol->info.name : "";
}

static void add_node(AstlVm *vm, Buffer *line, const FlowNode *node, const Numbering *numbering) {
    const AstlFunction *function = node->function;
    buffer_format(vm, line, "%4zu %s", numbering->numbers[node->number], node->type->bytes);
    for (size_t i = 0; node != function->exit && i < node->edge_count; i++) {
        Edge edge = node->edges[i];
        buffer_format(vm, line, "%s %s%s", i ? "" : " ->", edge.label ? edge.label->bytes : "",
                      edge.label ? ":" : "");
        if (edge.to->function && edge.to == edge.to->function->entry)
            buffer_add_text(vm, line, name_of(edge.to->function));
        else
            buffer_format(vm, line, "%zu",
                          edge.to->function == function ? numbering->numbers[edge.to->number] : 0);
    }
    bool repeats_tree =
        node->tree == function->definition || (node->call && node != node->call->call);
    if (node->tree && !repeats_tree) {
        buffer_format(vm, line, "  line %d: ", site_of(vm, node->tree).caret.line);
        add_tree_on_one_line(vm, line, node->tree, TREE_WIDTH);
    }
}

static void dump_function(AstlVm *vm, const AstlFunction *function, FILE *to) {
    Numbering numbering = {mem_zeroed(vm, function->nodes.count * sizeof(size_t)), {0}};
    Buffer line = {0};
    number_nodes(vm, function, &numbering);
    (void)fprintf(to, "function %s\n", name_of(function));
    for (size_t i = 0; i < numbering.order.count; i++) {
        line.count = 0;
        add_node(vm, &line, numbering.order.items[i], &numbering);
        (void)fprintf(to, "%s\n", line.items);
    }
    vector_free(vm, &line);
    vector_free(vm, &numbering.order);
    mem_free(vm, numbering.numbers, function->nodes.count * sizeof(size_t));
}

static void dump_graph(AstlVm *vm, FILE *to) {
    link_graph(vm, NULL);
    for (size_t i = 0; i < vm->functions.count; i++)
        if (!site_of(vm, vm->functions.items[i]->definition).in_system_header)
            dump_function(vm, vm->functions.items[i], to);
}

AstlStatus astl_dump_graph(AstlVm *vm, FILE *to) {
    GUARD(vm, vm->status);
    dump_graph(vm, to);
    return ASTL_OK;
}
