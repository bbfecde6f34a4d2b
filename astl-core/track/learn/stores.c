#include "track/learn/stores.h"

#include "flow/summaries/pointers.h"
#include "language/runtime/reflection.h"
#include "track/learn/learn.h"

#include <string.h>

typedef struct Lister {
    Survey *survey;
    Buffer *index;
    const AstlFunction *function;
    Words targets; /* of the store at hand */
    Map listed, followed;
} Lister;

static void add_store(Lister *lister, const char *place) {
    AstlVm *vm = lister->survey->vm;
    for (size_t i = 0; place && i < lister->targets.count; i++) {
        const char *target = symbol(vm, lister->targets.items[i])->bytes;
        if (map_add(vm, &lister->listed, KEY(symbol(vm, place)), KEY(target)))
            buffer_format(vm, lister->index, STORE_LINE "\t%s\t%s\n", place, target);
    }
}

/* For what is stored in a member of an object that has no name here. */
static const char *anonymous_name(AstlVm *vm, const char *general) {
    return general ? formatted(vm, "%s!", general) : NULL;
}

static void add_stores(void *data, PointerNames names) {
    Lister *lister = data;
    add_store(lister,
              names.exact ? names.exact : anonymous_name(lister->survey->vm, names.general));
    add_store(lister, names.general);
}

/* A global whose address is taken may be that object. */
static void add_anonymous_stores(void *data, PointerNames names) {
    Lister *lister = data;
    if (!names.general)
        return;
    lister->targets.count = 0;
    vector_push(lister->survey->vm, &lister->targets,
                anonymous_name(lister->survey->vm, names.general));
    add_store(lister, names.exact);
}

static const char *parameter_name(AstlVm *vm, const AstlVariable *function, size_t index) {
    const char *name = project_name(vm, function);
    return name ? formatted(vm, POINTER_MARK "%s#%zu", name, index + 1) : NULL;
}

static void add_target(Lister *lister, const char *name) {
    vector_push(lister->survey->vm, &lister->targets, name ? name : UNKNOWN_TARGET);
}

static bool is_whole_local(const AstlOperand *operand) {
    return operand->kind == ASTL_PLACE && !operand->is_indirect && operand->variable->owner &&
           !operand->variable->info.is_aggregate;
}

static void find_targets(Lister *lister, const AstlOperand *value);

/* A local variable may hold whatever is assigned to it anywhere in its function. */
static void find_assigned(Lister *lister, const AstlVariable *variable) {
    AstlVm *vm = lister->survey->vm;
    const AstlFunction *function = variable->owner;
    for (size_t i = 0; i < function->parameters.count; i++)
        if (function->parameters.items[i] == variable)
            add_target(lister, parameter_name(vm, function->symbol, i));
    for (size_t i = 0; i < function->nodes.count; i++) {
        const FlowNode *node = function->nodes.items[i];
        if (node->call && node == node->call->call && node->call->info.result.variable == variable)
            add_target(lister, NULL);
        for (const AstlStep *step = node->steps; step < node->steps + node->step_count; step++) {
            if (step->target.variable != variable || step->target.is_indirect ||
                step->kind == ASTL_BEGIN || step->kind == ASTL_END)
                continue;
            if (step->kind == ASTL_COPY || step->kind == ASTL_CONVERT)
                find_targets(lister, &step->left);
            else
                add_target(lister, NULL);
        }
    }
    if (variable->info.is_addressed)
        add_target(lister, NULL);
}

static void find_targets(Lister *lister, const AstlOperand *value) {
    AstlVm *vm = lister->survey->vm;
    if (value->kind == ASTL_CONSTANT)
        return;
    if (value->kind == ASTL_ADDRESS && value->variable->info.is_function) {
        const Answer *answer = answer_for_function(lister->survey, value->variable);
        add_target(lister, answer ? answer->name : NULL);
    } else if (!is_whole_local(value)) {
        PointerNames names = names_of_place(vm, value->kind == ASTL_PLACE ? value->written : NULL);
        add_target(lister, names.general ? names.general : names.exact);
    } else if (map_add(vm, &lister->followed, KEY(value->variable), 0)) {
        find_assigned(lister, value->variable);
    }
}

static void start_store(Lister *lister, const AstlOperand *value) {
    lister->targets.count = 0;
    map_free(lister->survey->vm, &lister->followed);
    find_targets(lister, value);
}

static bool is_function_pointer(AstlVm *vm, const Tree *tree) {
    AstlTypeInfo type = tree_type(vm, tree);
    if (strcmp(type.kind, "pointer") == 0)
        type = type_with_id(vm, source_of(vm, tree), type.target);
    return strcmp(type.kind, "function") == 0;
}

static void note_pointer(void *has_any, PointerNames names) {
    (void)names;
    *(bool *)has_any = true;
}

/* A struct that is copied as a whole brings only what its members could hold already. */
static void list_step(Lister *lister, const AstlStep *step) {
    AstlVm *vm = lister->survey->vm;
    const AstlOperand *target = &step->target;
    if ((step->kind != ASTL_COPY && step->kind != ASTL_CONVERT) || !step->is_pointer ||
        target->kind != ASTL_PLACE || target->is_aggregate || is_whole_local(target))
        return;
    bool has_pointer = false;
    if (target->is_indirect)
        has_pointer = is_function_pointer(vm, target->written);
    else
        visit_pointers(vm, target->variable, target->offset, 1, note_pointer, &has_pointer);
    if (!has_pointer)
        return;
    start_store(lister, &step->left);
    if (target->is_indirect)
        add_stores(lister, names_of_place(vm, target->written));
    else
        visit_pointers(vm, target->variable, target->offset, 1, add_stores, lister);
}

static void list_arguments(Lister *lister, const Call *call) {
    AstlVm *vm = lister->survey->vm;
    for (size_t i = 0; call->info.callee.kind == ASTL_ADDRESS && i < call->info.argument_count;
         i++) {
        const AstlOperand *argument = &call->info.arguments[i];
        if (!is_function_pointer(vm, argument->written))
            continue;
        start_store(lister, argument);
        add_store(lister, parameter_name(vm, call->info.callee.variable, i));
    }
}

/* The plugin lists the methods that a virtual one overrides, itself included. */
static void list_overridden(Lister *lister, const AstlVariable *method) {
    AstlVm *vm = lister->survey->vm;
    const AstlSource *source = method->source;
    AstlAttributeInfo attribute = {0};
    for (size_t i = 0; method->info.object &&
                       source->methods->attribute(source->data, method->info.object, i, &attribute);
         i++) {
        if (strcmp(attribute.name, "overrides") != 0 || attribute.argument_count != 1)
            continue;
        const char *name = virtual_name(vm, source, method->info.object, attribute.arguments[0]);
        start_store(lister,
                    &(AstlOperand){.kind = ASTL_ADDRESS, .variable = (AstlVariable *)method});
        add_store(lister, name);
    }
}

void list_stores(Survey *survey, Buffer *index) {
    AstlVm *vm = survey->vm;
    Lister lister = {.survey = survey, .index = index};
    for (size_t i = 0; i < vm->graphs->linked.count; i++) {
        const AstlFunction *function = vm->graphs->linked.items[i];
        list_overridden(&lister, function->symbol);
        for (size_t k = 0; k < function->nodes.count; k++)
            for (size_t step = 0; step < function->nodes.items[k]->step_count; step++)
                list_step(&lister, &function->nodes.items[k]->steps[step]);
        for (size_t k = 0; k < function->calls.count; k++)
            list_arguments(&lister, function->calls.items[k]);
    }
    for (size_t i = 0; i < vm->graphs->variables.count; i++) {
        const AstlVariable *variable = vm->graphs->variables.items[i];
        const AstlVariableInfo *info = &variable->info;
        if (info->is_aggregate && info->is_addressed && !info->is_read_only && info->object)
            visit_pointers(vm, variable, 0, info->size, add_anonymous_stores, &lister);
        for (const InitialValue *part = variable->initial_values; part; part = part->next) {
            const AstlOperand *value = &part->value;
            if (value->kind == ASTL_CONSTANT ||
                (value->kind == ASTL_ADDRESS && !value->variable->info.is_function))
                continue;
            start_store(&lister, value);
            visit_pointers(vm, variable, part->offset, part->size, add_stores, &lister);
        }
    }
    vector_free(vm, &lister.targets);
    map_free(vm, &lister.listed);
    map_free(vm, &lister.followed);
}
