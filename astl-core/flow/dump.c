/* The flow graph as text: a line for each node, numbered in the order of reaching them. */
#include "language/tree/dump.h"

#include "flow/numbering.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

enum { TREE_WIDTH = 120 };

static void add_node(AstlVm *vm, Buffer *line, const FlowNode *node, const Numbering *numbering) {
    const AstlFunction *function = node->function;
    buffer_format(vm, line, "%4zu %s", number_of(numbering, node), node->type->bytes);
    for (size_t i = 0; node != function->exit && i < node->edge_count; i++) {
        Edge edge = node->edges[i];
        buffer_format(vm, line, "%s %s%s", i ? "" : " ->", edge.label ? edge.label->bytes : "",
                      edge.label ? ":" : "");
        if (edge.to->function && edge.to == edge.to->function->entry)
            buffer_add_text(vm, line, function_name(edge.to->function));
        else
            buffer_format(vm, line, "%zu", number_of(numbering, edge.to));
    }
    bool repeats_tree =
        node->tree == function->definition || (node->call && node != node->call->call);
    if (node->tree && !repeats_tree) {
        buffer_format(vm, line, "  line %d: ", site_of(vm, node->tree).caret.line);
        add_tree_on_one_line(vm, line, node->tree, TREE_WIDTH);
    }
}

static void dump_function(AstlVm *vm, const AstlFunction *function, FILE *to) {
    Numbering numbering = number_nodes(vm, function);
    Buffer line = {0};
    (void)fprintf(to, "function %s\n", function_name(function));
    for (size_t i = 0; i < numbering.order.count; i++) {
        line.count = 0;
        add_node(vm, &line, numbering.order.items[i], &numbering);
        (void)fprintf(to, "%s\n", line.items);
    }
    vector_free(vm, &line);
    numbering_free(vm, &numbering);
}

AstlStatus astl_dump_graph(AstlVm *vm, FILE *to) {
    GUARD(vm, vm->base.status);
    link_graph(vm, NULL);
    for (size_t i = 0; i < vm->graphs->linked.count; i++)
        if (!lies_in_system_header(vm, vm->graphs->linked.items[i]->definition))
            dump_function(vm, vm->graphs->linked.items[i], to);
    return ASTL_OK;
}
