/* Joins the functions that a host described one by one into a graph for the whole unit. */
#include "flow/call_graph.h"
#include "runtime/dict.h"
#include "runtime/list.h"
#include "runtime/vm.h"

typedef VECTOR(FlowNode *) FlowNodes;

bool call_returns(const Call *call) {
    const AstlFunction *callee = direct_callee(call);
    return !call->info.never_returns && !(callee && callee->never_returns);
}

bool call_throws(const Call *call) {
    const AstlFunction *callee = direct_callee(call);
    return call->info.throws || (!call->info.never_throws && callee && callee->may_throw);
}

typedef struct Reach {
    AstlVm *vm;
    bool *is_reached; /* by node */
    FlowNodes pending;
} Reach;

static void reach(Reach *search, FlowNode *node) {
    if (node && !search->is_reached[node->number]) {
        search->is_reached[node->number] = true;
        vector_push(search->vm, &search->pending, node);
    }
}

/* Finds out whether the function can return or throw, by what is known of its callees. */
static void find_endings(AstlVm *vm, const AstlFunction *function, bool *returns, bool *throws) {
    Reach search = {vm, mem_zeroed(vm, function->nodes.count), {0}};
    *throws = false;
    for (reach(&search, function->entry); search.pending.count;) {
        const FlowNode *node = vector_pop(&search.pending);
        const Call *call = node->call;
        for (size_t i = 0; i < node->edge_count; i++)
            reach(&search, node->edges[i].to);
        if (call && node == call->actual) {
            reach(&search, call_returns(call) ? call->rtn : NULL);
            reach(&search, call_throws(call) ? call->handler : NULL);
            *throws |= call_throws(call) && !call->handler;
        }
    }
    *returns = search.is_reached[function->exit->number];
    *throws |= function->unwind && search.is_reached[function->unwind->number];
    mem_free(vm, search.is_reached, function->nodes.count);
    vector_free(vm, &search.pending);
}

static bool has_throw(const Functions *functions) {
    for (size_t i = 0; i < functions->count; i++)
        for (size_t k = 0; k < functions->items[i]->calls.count; k++)
            if (functions->items[i]->calls.items[k]->info.throws)
                return true;
    return false;
}

/* Exceptions are settled first, since a handler may be a function's only way to its exit. A
   function counts as returning until shown otherwise, so endless recursion stays in the graph
   for machines to find. */
static void settle_endings(AstlVm *vm, const Functions *order) {
    for (int settling_throws = has_throw(order); settling_throws >= 0; settling_throws--) {
        for (bool changed = true; changed;) {
            changed = false;
            for (size_t i = 0; i < order->count; i++) {
                AstlFunction *function = order->items[i];
                bool *known = settling_throws ? &function->may_throw : &function->never_returns;
                if (function->is_linked || *known)
                    continue;
                bool returns, throws;
                find_endings(vm, function, &returns, &throws);
                *known = settling_throws ? throws : !returns;
                changed |= *known;
            }
        }
    }
}

static void link_call(AstlVm *vm, AstlFunction *caller, const Call *call) {
    AstlFunction *callee = direct_callee(call);
    if (call_returns(call)) {
        flow_connect(vm, call->actual, call->rtn, symbol(vm, "local"));
        flow_connect(vm, call->actual, callee ? callee->entry : call->rtn, symbol(vm, "extern"));
        if (callee)
            flow_connect(vm, callee->exit, call->rtn, NULL);
    } else if (callee || !call->info.throws) {
        FlowNode *end =
            callee ? callee->entry : function_node(caller, symbol(vm, "halt"), call->call->tree);
        flow_connect(vm, call->actual, end, symbol(vm, "noreturn"));
    }
    if (call_throws(call))
        flow_connect(vm, call->actual, call->handler ? call->handler : unwind_node(caller),
                     symbol(vm, "exception"));
}

static Value graph_entry(AstlVm *vm, const char *key, Type type) {
    const Value *entry = dict_find(vm->graph, symbol(vm, key));
    if (entry && entry->type == type)
        return *entry;
    Value made = type == TYPE_DICT ? object_value(dict_new(vm)) : object_value(list_new(vm));
    dict_put(vm, vm->graph, key, made);
    return made;
}

static void publish(AstlVm *vm, const AstlFunction *function) {
    const char *name = function->symbol->info.name ? function->symbol->info.name : "";
    dict_put(vm, graph_entry(vm, "entries", TYPE_DICT).dict, name,
             object_value(hold(function->entry)));
    dict_put(vm, graph_entry(vm, "exits", TYPE_DICT).dict, name,
             object_value(hold(function->exit)));
    List *nodes = graph_entry(vm, "nodes", TYPE_LIST).list;
    for (size_t i = 0; i < function->nodes.count; i++)
        list_push(vm, nodes, object_value(hold(function->nodes.items[i])));
}

/* Going from callers to callees, a function that nothing has called yet is one that no other
   calls, or the first of its cycle. */
static FlowNode *make_unit_node(AstlVm *vm, const Functions *order) {
    bool *is_called = mem_zeroed(vm, order->count), *is_root = mem_zeroed(vm, order->count);
    for (size_t i = order->count; i-- > 0;) {
        const AstlFunction *function = order->items[i];
        is_root[function->number] = !is_called[function->number];
        for (size_t k = 0; k < function->calls.count; k++) {
            const AstlFunction *callee = direct_callee(function->calls.items[k]);
            if (callee)
                is_called[callee->number] = true;
        }
    }
    FlowNode *unit =
        flow_node_new(vm, symbol(vm, "unit"), vm->root.type == TYPE_TREE ? vm->root.tree : NULL);
    for (size_t i = 0; i < order->count; i++)
        if (is_root[i])
            flow_connect(vm, unit, vm->functions.items[i]->entry, NULL);
    mem_free(vm, is_called, order->count);
    mem_free(vm, is_root, order->count);
    return unit;
}

void link_graph(AstlVm *vm) {
    if (vm->linked_sources == vm->sources.count)
        return;
    vm->linked_sources = vm->sources.count;
    Functions order = callees_first(vm);
    settle_endings(vm, &order);
    FlowNode *unit = make_unit_node(vm, &order);
    vector_free(vm, &order);
    dict_put(vm, vm->graph, "root", object_value(unit));
    list_push(vm, graph_entry(vm, "nodes", TYPE_LIST).list, object_value(hold(unit)));
    graph_entry(vm, "entries", TYPE_DICT);
    graph_entry(vm, "exits", TYPE_DICT);
    for (size_t i = 0; i < vm->functions.count; i++) {
        AstlFunction *function = vm->functions.items[i];
        if (function->is_linked)
            continue;
        function->is_linked = true;
        for (size_t k = 0; k < function->calls.count; k++)
            link_call(vm, function, function->calls.items[k]);
        publish(vm, function);
    }
}
