#include "track/explore/shape.h"

#include "track/explore/liveness.h"

static bool is_call(const FlowNode *node) {
    return node->call && node == node->call->call;
}

size_t successor_count(const FlowNode *node) {
    if (is_call(node))
        return 2;
    return node == node->function->exit ? 0 : node->edge_count;
}

FlowNode *successor(const FlowNode *node, size_t index) {
    const Call *call = node->call;
    if (!is_call(node))
        return node->edges[index].to->function == node->function ? node->edges[index].to : NULL;
    if (index == 0)
        return call_returns(call) ? call->rtn : NULL;
    if (!call_throws(call))
        return NULL;
    return call->handler ? call->handler : node->function->unwind;
}

typedef struct Visit {
    FlowNode *node;
    size_t next; /* runs over the successors twice */
} Visit;

static uint32_t depth_of(const Shape *shape, const FlowNode *node) {
    const Loop *loop = shape->nodes[node->number].loop;
    return loop ? loop->depth : 0;
}

/* Ranks the nodes in reverse postorder. What is visited first ranks last, so edges that leave a
   loop go first. `finished_before` gets, by node, how many were ranked when it was first met. */
static void rank_nodes(AstlVm *vm, const AstlFunction *function, Shape *shape,
                       uint32_t *finished_before) {
    VECTOR(Visit) open = {0};
    size_t finished = 0;
    for (size_t i = 0; i < function->nodes.count; i++)
        shape->nodes[i].rank = NO_RANK;
    shape->nodes[function->entry->number].rank = 0;
    vector_push(vm, &open, (Visit){function->entry, 0});
    while (open.count) {
        Visit *top = &vector_last(&open);
        size_t count = successor_count(top->node), turn = top->next++;
        if (count == 0 || turn == 2 * count) {
            shape->ranked[finished++] = vector_pop(&open).node;
            continue;
        }
        FlowNode *next = successor(top->node, count - 1 - turn % count);
        if (!next || shape->nodes[next->number].rank != NO_RANK ||
            (turn < count && depth_of(shape, next) >= depth_of(shape, top->node)))
            continue;
        shape->nodes[next->number].rank = 0;
        finished_before[next->number] = (uint32_t)finished;
        vector_push(vm, &open, (Visit){next, 0});
    }
    vector_free(vm, &open);
    shape->rank_count = finished;
    for (size_t i = 0; i < finished / 2; i++) {
        FlowNode *swapped = shape->ranked[i];
        shape->ranked[i] = shape->ranked[finished - 1 - i];
        shape->ranked[finished - 1 - i] = swapped;
    }
    for (size_t i = 0; i < finished; i++)
        shape->nodes[shape->ranked[i]->number].rank = (uint32_t)i;
}

typedef struct Predecessor {
    struct Predecessor *next;
    const FlowNode *node;
} Predecessor;

/* Returns whether there is a loop. `lists` is NULL, or gets each node's predecessors. */
static bool find_predecessors(AstlVm *vm, Shape *shape, Arena *arena, Predecessor **lists) {
    bool has_loop = false;
    for (size_t rank = 0; rank < shape->rank_count; rank++) {
        const FlowNode *node = shape->ranked[rank];
        for (size_t i = 0; i < successor_count(node); i++) {
            const FlowNode *next = successor(node, i);
            if (!next)
                continue;
            NodeShape *target = &shape->nodes[next->number];
            target->is_loop_head |= target->rank <= rank;
            has_loop |= target->is_loop_head;
            if (lists)
                lists[next->number] = arena_copy(
                    vm, arena, &(Predecessor){lists[next->number], node}, sizeof(Predecessor));
            else
                target->predecessor_count++;
        }
    }
    return has_loop;
}

/* The loop is what reaches its head backwards among the head's descendants, which have the ranks
   up to `last_rank`. Outer loops come first, so each node ends with its innermost. */
static void mark_loop(AstlVm *vm, Shape *shape, const FlowNode *head, uint32_t last_rank,
                      Predecessor *const *lists) {
    NodeShape *head_shape = &shape->nodes[head->number];
    Loop *loop = ARENA_NEW(vm, lasting_arena(vm), Loop);
    *loop = (Loop){.outer = head_shape->loop,
                   .depth = depth_of(shape, head) + 1,
                   .number = shape->loop_count++,
                   .first_rank = NO_RANK};
    VECTOR(const FlowNode *) pending = {0};
    head_shape->loop = loop;
    vector_push(vm, &pending, head);
    while (pending.count) {
        const FlowNode *node = vector_pop(&pending);
        for (const Predecessor *before = lists[node->number]; before; before = before->next) {
            NodeShape *member = &shape->nodes[before->node->number];
            if (member->loop != loop && member->rank > head_shape->rank &&
                member->rank <= last_rank) {
                member->loop = loop;
                vector_push(vm, &pending, before->node);
            }
        }
    }
    vector_free(vm, &pending);
}

static void find_loops(AstlVm *vm, const AstlFunction *function, Shape *shape,
                       uint32_t *finished_before) {
    Arena arena = {0};
    Predecessor **lists = arena_alloc(vm, &arena, function->nodes.count * sizeof *lists);
    find_predecessors(vm, shape, &arena, lists);
    for (size_t rank = 0; rank < shape->rank_count; rank++) {
        const FlowNode *node = shape->ranked[rank];
        if (shape->nodes[node->number].is_loop_head)
            mark_loop(vm, shape, node,
                      (uint32_t)shape->rank_count - 1 - finished_before[node->number], lists);
    }
    arena_free(vm, &arena);
    rank_nodes(vm, function, shape, finished_before);
    /* With gotos into a loop, the new order may have other edges going backwards. */
    for (size_t rank = 0; rank < shape->rank_count; rank++) {
        const FlowNode *node = shape->ranked[rank];
        for (size_t i = 0; i < successor_count(node); i++) {
            const FlowNode *next = successor(node, i);
            if (next && shape->nodes[next->number].rank <= rank)
                shape->nodes[next->number].is_loop_head = true;
        }
        for (Loop *loop = shape->nodes[node->number].loop; loop; loop = loop->outer) {
            loop->first_rank = loop->first_rank < rank ? loop->first_rank : (uint32_t)rank;
            loop->last_rank = (uint32_t)rank;
        }
    }
}

const Shape *shape_of(AstlVm *vm, Map *known, const AstlFunction *function) {
    Shape *shape = map_get(known, KEY(function), 0);
    if (shape)
        return shape;
    size_t count = function->nodes.count;
    shape = ARENA_NEW(vm, lasting_arena(vm), Shape);
    map_put(vm, known, KEY(function), 0, shape);
    shape->nodes = arena_alloc(vm, lasting_arena(vm), count * sizeof(NodeShape));
    shape->ranked = arena_alloc(vm, lasting_arena(vm), count * sizeof(FlowNode *));
    uint32_t *finished_before = mem_zeroed(vm, count * sizeof(uint32_t));
    rank_nodes(vm, function, shape, finished_before);
    if (find_predecessors(vm, shape, NULL, NULL))
        find_loops(vm, function, shape, finished_before);
    mem_free(vm, finished_before, count * sizeof(uint32_t));
    for (size_t rank = shape->rank_count; rank-- > 0;) {
        const FlowNode *node = shape->ranked[rank];
        NodeShape *own = &shape->nodes[node->number];
        own->goes_on = node == function->exit || node == function->unwind ||
                       (is_call(node) && call_throws(node->call));
        for (size_t i = 0; i < successor_count(node); i++) {
            const FlowNode *next = successor(node, i);
            own->goes_on |= next && (shape->nodes[next->number].goes_on ||
                                     shape->nodes[next->number].rank <= rank);
        }
    }
    find_liveness(vm, function, shape);
    return shape;
}

bool loop_contains(const Loop *loop, const Loop *inner) {
    while (inner && inner != loop)
        inner = inner->outer;
    return inner == loop;
}

static void visit_operand(const AstlOperand *operand, bool is_target, OperandVisitor *visit,
                          void *data) {
    if (operand->variable && (operand->kind == ASTL_PLACE || operand->kind == ASTL_ADDRESS))
        visit(operand, is_target, data);
}

void visit_operands(const FlowNode *node, OperandVisitor *visit, void *data) {
    if (is_call(node)) {
        const AstlCallInfo *call = &node->call->info;
        visit_operand(&call->result, true, visit, data);
        visit_operand(&call->callee, false, visit, data);
        for (size_t i = 0; i < call->argument_count; i++)
            visit_operand(&call->arguments[i], false, visit, data);
    }
    for (size_t i = node->step_count; i-- > 0;) {
        visit_operand(&node->steps[i].target, true, visit, data);
        visit_operand(&node->steps[i].left, false, visit, data);
        visit_operand(&node->steps[i].right, false, visit, data);
    }
}
