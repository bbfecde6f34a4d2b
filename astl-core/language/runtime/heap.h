/* The life of objects: counted references, with a collector for cycles. */
#ifndef ASTL_RUNTIME_HEAP_H
#define ASTL_RUNTIME_HEAP_H

#include "base/memory.h"
#include "language/runtime/value.h"

typedef VECTOR(Object *) ObjectVector;

typedef struct Heap {
    ObjectVector containers; /* all that are alive, but for those that `pin` leaves out */
    size_t unlisted;
    ObjectVector pinned;
    ObjectVector dying; /* has room for every container, so that freeing never allocates */
    bool is_destroying;
    size_t next_collection; /* at this many containers */
} Heap;

static inline size_t container_count(const Heap *heap) {
    return heap->containers.count + heap->unlisted;
}

/* Called for each object that a container refers to. `child` may be NULL. */
typedef void Visitor(AstlVm *vm, void *child, void *data);

static inline void visit_value(AstlVm *vm, Value value, Visitor *visit, void *data) {
    if (is_object(value))
        visit(vm, value.object, data);
}

/* A zeroed object with one reference. */
void *object_new(AstlVm *vm, Type type, size_t size);

/* Takes `object`, keeps it until the VM closes, and lends it back. */
void *pin(AstlVm *vm, void *object);

/* Frees the vector too. */
void drop_all(AstlVm *vm, ObjectVector *objects);
/* Frees the cycles that nothing else refers to. References from C count like any other, so it is
   safe wherever no object is half built. */
void collect_cycles(AstlVm *vm);

void heap_close(AstlVm *vm);

#endif
