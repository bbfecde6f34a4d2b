#include "language/runtime/flow_node.h"

#include "language/runtime/dict.h"
#include "language/runtime/vm.h"

FlowNode *flow_node_new(AstlVm *vm, String *type, Tree *tree) {
    FlowNode *node = object_new(vm, TYPE_FLOW_NODE, sizeof(FlowNode));
    node->type = hold(type);
    node->tree = hold(tree);
    return node;
}

static void add_branch(AstlVm *vm, const FlowNode *node, Edge edge) {
    if (!edge.label || !node->attributes)
        return;
    const Value *branch = dict_find(node->attributes, vm->names.branch);
    if (!branch || branch->type != TYPE_DICT)
        dict_set(vm, node->attributes, vm->names.branch, object_value(dict_new(vm)));
    dict_set(vm, dict_find(node->attributes, vm->names.branch)->dict, edge.label,
             object_value(hold(edge.to)));
}

void flow_connect(AstlVm *vm, FlowNode *from, FlowNode *to, String *label) {
    if (from->edge_count && !from->edges[0].label != !label)
        fail(vm, "the edges of a '%s' node must either all have labels or all have none",
             from->type->bytes);
    for (size_t i = 0; label && i < from->edge_count; i++)
        if (from->edges[i].label == label)
            fail(vm, "this '%s' node has an edge with the label '%s' already", from->type->bytes,
                 label->bytes);
    if (from->edge_count == from->edge_room) {
        uint32_t room = from->edge_room ? from->edge_room * 2 : 1;
        from->edges =
            mem_resize(vm, from->edges, from->edge_room * sizeof(Edge), room * sizeof(Edge));
        from->edge_room = room;
    }
    Edge edge = {hold(to), hold(label)};
    from->edges[from->edge_count++] = edge;
    add_branch(vm, from, edge);
}

Dict *flow_attributes(AstlVm *vm, FlowNode *node) {
    if (node->attributes)
        return node->attributes;
    node->attributes = dict_new(vm);
    if (node->tree)
        dict_set(vm, node->attributes, vm->names.astnode, object_value(hold(node->tree)));
    if (node->call)
        dict_put(vm, node->attributes, "callid", integer_value(vm->hooks.call_id(node->call)));
    for (size_t i = 0; i < node->edge_count; i++)
        add_branch(vm, node, node->edges[i]);
    return node->attributes;
}

Tree *flow_tree(const AstlVm *vm, const FlowNode *node) {
    if (!node->attributes)
        return node->tree;
    const Value *tree = dict_find(node->attributes, vm->names.astnode);
    return tree && tree->type == TYPE_TREE ? tree->tree : NULL;
}

Place place_of_node(const AstlVm *vm, const FlowNode *node) {
    Tree *tree = flow_tree(vm, node);
    if (tree && node->ends_function && tree->arity)
        return (Place){tree->children[tree->arity - 1], true};
    return (Place){tree, node->is_at_end || node->type == vm->names.close_block};
}

void copy_flow_node(AstlVm *vm, FlowNode *target, FlowNode *source) {
    if (target->function)
        fail(vm, "a node of the compiler's flow graph cannot be overwritten");
    FlowNode *contents = flow_node_new(vm, source->type, source->tree);
    contents->attributes = dict_clone(vm, flow_attributes(vm, source));
    dict_remove(vm, contents->attributes, vm->names.branch);
    for (size_t i = 0; i < source->edge_count; i++)
        flow_connect(vm, contents, source->edges[i].to, source->edges[i].label);
    FlowNode old = *target;
    old.header = contents->header;
    contents->header = target->header;
    *target = *contents;
    *contents = old;
    drop(vm, contents);
}

void flow_node_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const FlowNode *node = object;
    visit(vm, node->type, data);
    visit(vm, node->tree, data);
    visit(vm, node->attributes, data);
    for (size_t i = 0; i < node->edge_count; i++) {
        visit(vm, node->edges[i].to, data);
        visit(vm, node->edges[i].label, data);
    }
}

void flow_node_free(AstlVm *vm, void *object) {
    FlowNode *node = object;
    mem_free(vm, node->edges, node->edge_room * sizeof(Edge));
    mem_free(vm, node, sizeof(FlowNode));
}
