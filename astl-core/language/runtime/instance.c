#include "language/runtime/instance.h"

static size_t instance_size(const Machine *machine) {
    return sizeof(Instance) + machine->private_count * sizeof(Value);
}

Instance *blank_instance(AstlVm *vm, const Machine *machine, List *shared) {
    Instance *instance = object_new(vm, TYPE_INSTANCE, instance_size(machine));
    instance->machine = machine;
    instance->shared = shared;
    return instance;
}

void instance_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const Instance *instance = object;
    visit(vm, instance->shared, data);
    for (size_t i = 0; i < instance->machine->private_count; i++)
        visit_value(vm, instance->privates[i], visit, data);
}

void instance_free(AstlVm *vm, void *object) {
    mem_free(vm, object, instance_size(((Instance *)object)->machine));
}
