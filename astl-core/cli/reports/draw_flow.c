/* A function's flow graph as a picture. The three nodes of a call share one box. */
#include "c/spelling.h"
#include "cli/reports/picture.h"
#include "flow/numbering.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

static const FlowNode *box_of(const FlowNode *node) {
    return node->call ? node->call->call : node;
}

static const char *style_of(const FlowNode *node) {
    const AstlFunction *function = node->function;
    if (node == function->entry || node == function->exit || node == function->unwind)
        return ", style=\"rounded,filled\", fillcolor=gray90";
    if (node->edge_count > 1)
        return ", style=filled, fillcolor=lightyellow";
    if (node->call)
        return ", style=filled, fillcolor=aliceblue";
    return strstr(node->type->bytes, "_block") ? ", color=gray70, fontcolor=gray40" : "";
}

/* "" for a node that stands for a whole block or function. */
static const char *code_of(const Picture *picture, AstlVm *rules, const FlowNode *node) {
    const Tree *tree = node->tree;
    if (!tree || tree == node->function->definition || strstr(node->type->bytes, "_block"))
        return "";
    AstlVm *vm = picture->job->vm;
    bool is_declaration = has_name(tree, "declaration"), is_return = has_name(tree, "return");
    Buffer code = {0};
    buffer_add_text(rules, &code, is_return ? "return " : "");
    if (is_declaration)
        add_spelling(rules, &code, tree->children[0]->children[0]);
    if (is_declaration && node->type == rules->names.varinit_end && tree->arity > 1) {
        buffer_add_text(rules, &code, " = ");
        add_spelling(rules, &code, tree->children[1]);
    } else if (!is_declaration && (!is_return || tree->arity)) {
        add_spelling(rules, &code, is_return ? tree->children[0] : tree);
    }
    const char *line = formatted(vm, "line %d: %s", site_of(rules, tree).caret.line, code.items);
    vector_free(rules, &code);
    return label_lines(picture, line);
}

static void draw_box(Picture *picture, AstlVm *rules, const Numbering *numbering,
                     const FlowNode *node) {
    size_t number = number_of(numbering, node);
    draw(picture, "    f%u_%zu [label=\" #%zu %s", node->function->number, number, number,
         node->type->bytes);
    if (node->call && number_of(numbering, node->call->rtn))
        draw(picture, " ... #%zu rtn", number_of(numbering, node->call->rtn));
    draw(picture, "\\l%s\"%s];\n", code_of(picture, rules, node), style_of(node));
}

static void draw_edge(Picture *picture, const Numbering *numbering, const FlowNode *from,
                      Edge edge) {
    if (!stays_in_function(from, edge.to) ||
        (from->call && from->call == edge.to->call && from != from->call->rtn))
        return;
    uint32_t function = from->function->number;
    draw(picture, "    f%u_%zu -> f%u_%zu", function, number_of(numbering, box_of(from)), function,
         number_of(numbering, box_of(edge.to)));
    if (edge.label)
        draw(picture, " [label=\" %s\"%s]", edge.label->bytes, from->call ? ", style=dashed" : "");
    draw(picture, ";\n");
}

void draw_function(Picture *picture, AstlVm *rules, const AstlFunction *function) {
    Numbering numbering = number_nodes(rules, function);
    draw(picture, "  subgraph cluster_%u {\n    label=\"%s\";\n", function->number,
         label_lines(picture, function_name(function)));
    for (size_t i = 0; i < numbering.order.count; i++) {
        const FlowNode *node = numbering.order.items[i];
        if (node == box_of(node))
            draw_box(picture, rules, &numbering, node);
        for (size_t k = 0; k < node->edge_count; k++)
            draw_edge(picture, &numbering, node, node->edges[k]);
    }
    draw(picture, "  }\n");
    numbering_free(rules, &numbering);
}
