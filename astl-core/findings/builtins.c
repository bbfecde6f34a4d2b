/* The builtins that raise findings and shape their paths. */

#include "findings/finding.h"
#include "findings/names.h"
#include "language/runtime/convert.h"
#include "language/runtime/vm.h"

static Place place_argument(AstlVm *vm, Arguments arguments, size_t index) {
    Value where = arguments.values[index];
    if (where.type == TYPE_FLOW_NODE)
        return place_of_node(vm, where.node);
    if (where.type == TYPE_NULL)
        return (Place){0};
    return (Place){argument_of_type(vm, arguments, index, TYPE_TREE).tree, false};
}

/* The text is made of the arguments from `first` on. */
static Value raise_finding(AstlVm *vm, AstlSeverity severity, String *id, Place place,
                           Arguments arguments, size_t first) {
    Buffer text = {0};
    Events events = {0};
    const Activation *activation = vm->activation;
    buffer_add_values(vm, &text, arguments.values + first, arguments.count - first);
    if (activation && activation->tracking)
        activation->run->keep_finding(activation, severity, id, place, text.items);
    else if (activation && id)
        trail_events(vm, activation->trail, activation->subject, &events);
    if (!activation || !activation->tracking)
        report_finding(vm, severity, id, place, text.items, &events);
    vector_free(vm, &events.steps);
    vector_free(vm, &text);
    return NULL_VALUE;
}

static String *id_argument(AstlVm *vm, Arguments arguments) {
    return pin(vm, to_key(vm, argument_of_type(vm, arguments, 0, TYPE_STRING)));
}

static Value builtin_warning(AstlVm *vm, Arguments arguments) {
    String *id = id_argument(vm, arguments);
    return raise_finding(vm, ASTL_WARNING, id, place_argument(vm, arguments, 1), arguments, 2);
}

static Value builtin_error(AstlVm *vm, Arguments arguments) {
    String *id = id_argument(vm, arguments);
    return raise_finding(vm, ASTL_ERROR, id, place_argument(vm, arguments, 1), arguments, 2);
}

static Value builtin_note(AstlVm *vm, Arguments arguments) {
    return raise_finding(vm, ASTL_NOTE, NULL, place_argument(vm, arguments, 0), arguments, 1);
}

static Value builtin_err(AstlVm *vm, Arguments arguments) {
    const Activation *activation = require_activation(vm, "err");
    return raise_finding(vm, ASTL_WARNING, activation->instance->machine->name,
                         place_of_node(vm, activation->node), arguments, 0);
}

static Value builtin_event(AstlVm *vm, Arguments arguments) {
    Activation *activation = require_activation(vm, "event");
    Buffer text = {0};
    buffer_add_values(vm, &text, arguments.values, arguments.count);
    add_event(activation, text.items);
    vector_free(vm, &text);
    return NULL_VALUE;
}

const Native report_builtins[] = {
    {"warning", builtin_warning, 3, ANY_NUMBER},
    {"error", builtin_error, 3, ANY_NUMBER},
    {"note", builtin_note, 2, ANY_NUMBER},
    {"err", builtin_err, 1, ANY_NUMBER},
    {"event", builtin_event, 1, ANY_NUMBER},
    {"expect_names", builtin_expect_names, 3, ANY_NUMBER},
    {"nearest_name", builtin_nearest_name, 2, 2},
    {0},
};
