/* Joins the functions that a host described one by one into a graph for a unit, or for several. */
#include "flow/call_graph.h"
#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

typedef VECTOR(FlowNode *) FlowNodes;

bool call_returns(const Call *call) {
    const AstlFunction *callee = followed_callee(call);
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
                if (*known)
                    continue;
                bool returns, throws;
                find_endings(vm, function, &returns, &throws);
                *known = settling_throws ? throws : !returns;
                changed |= *known;
            }
        }
    }
}

static void link_call(AstlVm *vm, AstlFunction *caller, Call *call) {
    AstlFunction *callee = direct_callee(call);
    if (call_returns(call)) {
        flow_connect(vm, call->actual, call->rtn, symbol(vm, "local"));
        flow_connect(vm, call->actual, callee ? callee->entry : call->rtn, symbol(vm, "extern"));
        if (callee)
            flow_connect(vm, callee->exit, call->rtn, NULL);
    } else if (callee || !call->info.throws) {
        if (!callee && !call->halt)
            call->halt = function_node(caller, symbol(vm, "halt"), call->call->tree);
        flow_connect(vm, call->actual, callee ? callee->entry : call->halt, symbol(vm, "noreturn"));
    }
    if (call_throws(call))
        flow_connect(vm, call->actual, call->handler ? call->handler : unwind_node(caller),
                     symbol(vm, "exception"));
}

typedef struct Graph {
    Dict *entries, *exits;
    List *nodes;
} Graph;

/* Of several functions with one name, all but the first have their place added to it, and
   the instances of one template a number too. */
static void publish(AstlVm *vm, const Graph *graph, const AstlFunction *function) {
    Buffer name = {0};
    buffer_add_text(vm, &name, function->symbol->info.name ? function->symbol->info.name : "");
    if (dict_find(graph->entries, symbol(vm, name.items))) {
        buffer_add_char(vm, &name, '@');
        add_location(vm, &name, function->definition, false);
    }
    if (dict_find(graph->entries, symbol(vm, name.items)))
        buffer_format(vm, &name, "#%u", (unsigned)function->number);
    dict_put(vm, graph->entries, name.items, object_value(hold(function->entry)));
    dict_put(vm, graph->exits, name.items, object_value(hold(function->exit)));
    vector_free(vm, &name);
}

/* Takes `unit`. An external function has the first claim to its name. */
static void fill_graph(AstlVm *vm, FlowNode *unit) {
    Graph graph = {dict_new(vm), dict_new(vm), list_new(vm)};
    list_push(vm, graph.nodes, object_value(hold(unit)));
    for (int external = 1; external >= 0; external--)
        for (size_t i = 0; i < vm->graphs->linked.count; i++)
            if ((vm->graphs->linked.items[i]->symbol->info.storage == ASTL_EXTERNAL) == external)
                publish(vm, &graph, vm->graphs->linked.items[i]);
    for (size_t i = 0; i < vm->graphs->linked.count; i++)
        for (size_t k = 0; k < vm->graphs->linked.items[i]->nodes.count; k++)
            list_push(vm, graph.nodes,
                      object_value(hold(vm->graphs->linked.items[i]->nodes.items[k])));
    dict_put(vm, vm->graph, "root", object_value(unit));
    dict_put(vm, vm->graph, "entries", object_value(graph.entries));
    dict_put(vm, vm->graph, "exits", object_value(graph.exits));
    dict_put(vm, vm->graph, "nodes", object_value(graph.nodes));
}

/* Going from callers to callees, a function that nothing has called yet is one that no other
   calls, or the first of its cycle. */
static FlowNode *make_unit_node(AstlVm *vm, const Functions *order, Tree *root) {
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
    FlowNode *unit = flow_node_new(vm, symbol(vm, "unit"), root);
    for (size_t i = 0; i < order->count; i++)
        if (is_root[i])
            flow_connect(vm, unit, vm->graphs->linked.items[i]->entry, NULL);
    mem_free(vm, is_called, order->count);
    mem_free(vm, is_root, order->count);
    return unit;
}

static void disconnect(AstlVm *vm, FlowNode *node) {
    for (; node->edge_count; node->edge_count--) {
        drop(vm, node->edges[node->edge_count - 1].to);
        drop(vm, node->edges[node->edge_count - 1].label);
    }
    if (node->attributes)
        dict_remove(vm, node->attributes, vm->names.branch);
}

static void unlink_functions(AstlVm *vm) {
    while (vm->graphs->linked.count) {
        AstlFunction *function = vector_pop(&vm->graphs->linked);
        function->symbol->body = NULL;
        function->never_returns = function->may_throw = false;
        disconnect(vm, function->exit);
        for (size_t i = 0; i < function->calls.count; i++)
            disconnect(vm, function->calls.items[i]->actual);
    }
}

/* Of several definitions of one external name, calls reach the first. */
static void gather_functions(AstlVm *vm) {
    for (size_t i = 0; i < vm->graphs->functions.count; i++) {
        AstlFunction *function = vm->graphs->functions.items[i];
        if (!function->source->is_linked || function->summary)
            continue;
        function->number = (uint32_t)vm->graphs->linked.count;
        vector_push(vm, &vm->graphs->linked, function);
        if (!function->symbol->body)
            function->symbol->body = function;
    }
}

/* Marks the sources by number, and returns whether there are any. */
static bool find_sources(AstlVm *vm, Tree *root, bool *is_found) {
    bool has_any = false;
    Trees pending = {0};
    for (Tree *tree = root; tree; tree = pending.count ? vector_pop(&pending) : NULL) {
        has_any |= is_found[tree->source] = tree->source != 0;
        for (size_t i = 0; !tree->source && i < tree->arity; i++)
            vector_push(vm, &pending, tree->children[i]);
    }
    vector_free(vm, &pending);
    return has_any;
}

/* Returns whether the choice has changed. */
static bool choose_sources(AstlVm *vm, Tree *root) {
    bool *is_found = mem_zeroed(vm, vm->sources.count + 1);
    bool chooses = !root || find_sources(vm, root, is_found), has_changed = false;
    for (size_t i = 0; chooses && i < vm->sources.count; i++) {
        AstlSource *source = vm->sources.items[i];
        bool is_wanted = !root || is_found[source->number];
        has_changed |= source->is_linked != is_wanted;
        source->is_linked = is_wanted;
    }
    mem_free(vm, is_found, vm->sources.count + 1);
    return has_changed;
}

void link_graph(AstlVm *vm, Tree *root) {
    /* If the graph was printed first, it was linked without a root and without summaries. */
    bool lacks_root =
        root && vm->graphs->unit_node && !vm->graphs->unit_node->tree && !vm->activation;
    if (!vm->sources.count || !(choose_sources(vm, root) || lacks_root))
        return;
    if (vm->activation)
        fail(vm, "the graph cannot change to other units while a state machine runs on it");
    unlink_functions(vm);
    gather_functions(vm);
    vm->graphs->attach_summaries(vm, root);
    for (size_t i = 0; i < vm->graphs->summarised.count; i++)
        vm->graphs->summarised.items[i]->number = (uint32_t)(vm->graphs->linked.count + i);
    Functions order = callees_first(vm);
    settle_endings(vm, &order);
    vm->graphs->unit_node = pin(vm, make_unit_node(vm, &order, root));
    vector_free(vm, &order);
    for (size_t i = 0; i < vm->graphs->linked.count; i++)
        for (size_t k = 0; k < vm->graphs->linked.items[i]->calls.count; k++)
            link_call(vm, vm->graphs->linked.items[i], vm->graphs->linked.items[i]->calls.items[k]);
    fill_graph(vm, hold(vm->graphs->unit_node));
}
