#include "language/runtime/function.h"

#include "base/files.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/vm.h"

static size_t function_size(size_t cell_count) {
    return sizeof(Function) + cell_count * sizeof(Cell *);
}

Function *function_new(AstlVm *vm, const Code *code, Instance *instance) {
    uint32_t cell_count = code ? code->capture_count : 0;
    Function *function = object_new(vm, TYPE_FUNCTION, function_size(cell_count));
    function->code = code;
    function->cell_count = cell_count;
    function->instance = hold(instance);
    return function;
}

Function *native_new(AstlVm *vm, const Native *native, const void *data) {
    Function *function = function_new(vm, NULL, NULL);
    function->native = native;
    function->data = data;
    return function;
}

Cell *cell_new(AstlVm *vm, Value value) {
    Cell *cell = object_new(vm, TYPE_CELL, sizeof(Cell));
    cell->value = value;
    return cell;
}

void check_argument_count(AstlVm *vm, Position call, const Code *code, const Native *native,
                          size_t count) {
    size_t fewest = code ? code->parameter_count : native->fewest;
    size_t most = code ? code->parameter_count : native->most;
    if ((code && code->is_variadic) || (count >= fewest && count <= most))
        return;
    size_t wanted = count < fewest ? fewest : most;
    const char *bound = count < fewest ? "at least " : "at most ", *quote = code ? "" : "'";
    const char *message = formatted(
        vm, "%s%s%s takes %s%zu argument%s, not %zu", quote, code ? code->title : native->name,
        quote, fewest == most ? "" : bound, wanted, wanted == 1 ? "" : "s", count);
    if (call.file)
        fail_at(vm, call, "%s", message);
    fail(vm, "%s", message);
}

Value argument_of_type(AstlVm *vm, Arguments arguments, size_t index, Type type) {
    Value value = arguments.values[index];
    if (value.type != type)
        fail(vm, "argument %zu of '%s' must be %s, not %s", index + 1,
             arguments.callee->native->name, type_phrase(type), type_phrase(value.type));
    return value;
}

void function_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    Function *function = object;
    visit(vm, function->instance, data);
    for (size_t i = 0; i < function->cell_count; i++)
        visit(vm, function->cells[i], data);
}

void function_free(AstlVm *vm, void *object) {
    mem_free(vm, object, function_size(((Function *)object)->cell_count));
}

void cell_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    visit_value(vm, ((Cell *)object)->value, visit, data);
}

void cell_free(AstlVm *vm, void *object) {
    mem_free(vm, object, sizeof(Cell));
}

void run_initializers(AstlVm *vm) {
    for (size_t i = 0; i < vm->program.initializers.count; i++) {
        Initializer initializer = vm->program.initializers.items[i];
        Value value = run_code(vm, initializer.code, NULL, NULL);
        Dict *entries = to_dict(vm, value);
        for (uint32_t k = 0; k < entries->room; k++)
            if (entries->entries[k].key)
                dict_set(vm, initializer.target, entries->entries[k].key,
                         retain(entries->entries[k].value));
        drop(vm, entries);
        release(vm, value);
    }
    vm->program.initializers.count = 0;
}
