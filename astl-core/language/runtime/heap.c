#include "language/runtime/heap.h"

#include "language/runtime/dict.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/instance.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/regex.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

enum { FEWEST_BETWEEN_COLLECTIONS = 10000 };

static const uint32_t UNLISTED = UINT32_MAX;

typedef struct Class {
    const char *name, *phrase;
    void (*visit)(AstlVm *vm, void *object, Visitor *visit, void *data);
    void (*free)(AstlVm *vm, void *object); /* its memory, not its references */
} Class;

static const Class classes[] = {
    [TYPE_NULL] = {"null", "null", NULL, NULL},
    [TYPE_BOOLEAN] = {"boolean", "a Boolean", NULL, NULL},
    [TYPE_INTEGER] = {"integer", "an integer", NULL, NULL},
    [TYPE_BIG_INTEGER] = {"integer", "an integer", NULL, big_integer_free},
    [TYPE_STRING] = {"string", "a string", NULL, string_free},
    [TYPE_ISTREAM] = {"istream", "an input stream", NULL, stream_free},
    [TYPE_OSTREAM] = {"ostream", "an output stream", NULL, stream_free},
    [TYPE_MATCH] = {"match_result", "a match result", match_visit, match_free},
    [TYPE_LIST] = {"list", "a list", list_visit, list_free},
    [TYPE_DICT] = {"dictionary", "a dictionary", dict_visit, dict_free},
    [TYPE_FUNCTION] = {"function", "a function", function_visit, function_free},
    [TYPE_TREE] = {"tree", "a tree", tree_visit, tree_free},
    [TYPE_FLOW_NODE] = {"flow_graph_node", "a flow graph node", flow_node_visit, flow_node_free},
    [TYPE_CELL] = {"variable", "a variable", cell_visit, cell_free},
    [TYPE_INSTANCE] = {"instance", "an instance", instance_visit, instance_free},
};

const char *type_name(Value value) {
    return classes[value.type].name;
}

const char *type_phrase(Type type) {
    return classes[type].phrase;
}

static bool is_container(const Object *object) {
    return object && object->type >= TYPE_MATCH;
}

void *object_new(AstlVm *vm, Type type, size_t size) {
    Object *object = mem_zeroed(vm, size);
    object->references = 1;
    object->type = type;
    if (is_container(object)) {
        Heap *heap = &vm->heap;
        object->slot = (uint32_t)heap->containers.count;
        vector_push(vm, &heap->containers, object);
        vector_reserve(vm, &heap->dying, heap->containers.count);
    }
    return object;
}

static void unlist(Heap *heap, Object *object) {
    Object *last = vector_pop(&heap->containers);
    heap->containers.items[object->slot] = last;
    last->slot = object->slot;
    object->slot = UNLISTED;
}

static void free_container(AstlVm *vm, Object *object) {
    unlist(&vm->heap, object);
    classes[object->type].free(vm, object);
}

static void drop_child(AstlVm *vm, void *child, void *data) {
    (void)data;
    drop(vm, child);
}

/* Children wait in a list, so that a deep structure does not overflow the C stack. */
void object_destroy(AstlVm *vm, Object *object) {
    Heap *heap = &vm->heap;
    if (!is_container(object)) {
        classes[object->type].free(vm, object);
        return;
    }
    heap->dying.items[heap->dying.count++] = object;
    if (heap->is_destroying)
        return;
    heap->is_destroying = true;
    while (heap->dying.count) {
        object = vector_pop(&heap->dying);
        classes[object->type].visit(vm, object, drop_child, NULL);
        free_container(vm, object);
    }
    heap->is_destroying = false;
}

/* Most pinned objects are the nodes of a unit. They go with the VM's memory, so only a check
   for leaks needs them in any list. */
void *pin(AstlVm *vm, void *object) {
    Object *header = object;
    if (header->is_pinned)
        drop(vm, object);
    else if (vm->host.checks_leaks)
        vector_push(vm, &vm->heap.pinned, object);
    else if (is_container(header)) {
        unlist(&vm->heap, header);
        vm->heap.unlisted++;
    }
    header->is_pinned = true;
    return object;
}

static bool is_listed(const Object *object) {
    return is_container(object) && object->slot != UNLISTED;
}

/* The collector finds, by slot, each container's references from outside all containers. What
   those do not reach is garbage. */

static void discount(AstlVm *vm, void *child, void *outside) {
    (void)vm;
    if (is_listed(child))
        ((uint32_t *)outside)[((Object *)child)->slot]--;
}

static void reach(AstlVm *vm, void *child, void *outside) {
    if (is_listed(child) && ((uint32_t *)outside)[((Object *)child)->slot] == 0) {
        ((uint32_t *)outside)[((Object *)child)->slot] = 1;
        vm->heap.dying.items[vm->heap.dying.count++] = child;
    }
}

static void find_garbage(AstlVm *vm, ObjectVector *garbage) {
    Object **all = vm->heap.containers.items;
    size_t count = vm->heap.containers.count;
    ObjectVector *reached = &vm->heap.dying;
    uint32_t *outside = mem_alloc(vm, count * sizeof *outside);
    for (size_t i = 0; i < count; i++)
        outside[i] = all[i]->references;
    for (size_t i = 0; i < count; i++)
        classes[all[i]->type].visit(vm, all[i], discount, outside);
    for (size_t i = 0; i < count; i++)
        if (outside[i])
            reached->items[reached->count++] = all[i];
    while (reached->count) {
        Object *object = vector_pop(reached);
        classes[object->type].visit(vm, object, reach, outside);
    }
    for (size_t i = 0; i < count; i++)
        if (!outside[i])
            vector_push(vm, garbage, all[i]);
    mem_free(vm, outside, count * sizeof *outside);
}

void collect_cycles(AstlVm *vm) {
    ObjectVector garbage = {0};
    find_garbage(vm, &garbage);
    /* The extra reference keeps each one whole until all have let go of their children. */
    for (size_t i = 0; i < garbage.count; i++)
        hold(garbage.items[i]);
    for (size_t i = 0; i < garbage.count; i++)
        classes[garbage.items[i]->type].visit(vm, garbage.items[i], drop_child, NULL);
    for (size_t i = 0; i < garbage.count; i++)
        free_container(vm, garbage.items[i]);
    vector_free(vm, &garbage);
    vm->heap.next_collection = vm->heap.containers.count * 2 + FEWEST_BETWEEN_COLLECTIONS;
    plan_collection_by_size(vm);
}

void drop_all(AstlVm *vm, ObjectVector *objects) {
    while (objects->count)
        drop(vm, vector_pop(objects));
    vector_free(vm, objects);
}

void heap_close(AstlVm *vm) {
    Heap *heap = &vm->heap;
    drop_all(vm, &heap->pinned);
    collect_cycles(vm);
    vector_free(vm, &heap->containers);
    vector_free(vm, &heap->dying);
}
