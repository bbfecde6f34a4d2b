#include "language/tree/rule_instructions.h"

#include "language/runtime/builtins.h"
#include "language/runtime/instructions.h"
#include "language/tree/machine.h"
#include "language/tree/trace.h"
#include "language/tree/transform.h"

static Value context_value(AstlVm *vm, ContextName name) {
    if (name == CONTEXT_LOCATION)
        return object_value(vm->mutation ? hold(vm->mutation->location)
                                         : native_new(vm, &location_builtin, NULL));
    if (name == CONTEXT_RULE_NAME)
        return vm->mutation ? object_value(hold(vm->mutation->rule_name)) : NULL_VALUE;
    const Activation *activation = require_activation(vm, "node', 'label' or 'current_state");
    switch (name) {
    case CONTEXT_NODE: return object_value(hold(activation->node));
    case CONTEXT_LABEL: return object_value(hold(activation->label));
    case CONTEXT_STATE:
        vm->has_read_instance = true;
        return object_value(hold(entry_state_name(activation)));
    default: return boolean_value(activation->is_endless_recursion);
    }
}

static void machine_act(AstlVm *vm, Action action, int32_t state, Value node) {
    Activation *activation = vm->activation;
    if (action == ACTION_ENTER_STATE) {
        activation->next_state = (uint32_t)state;
    } else if (action == ACTION_MISS) {
        activation->has_missed = true;
    } else if (action != ACTION_CACHE) {
        activation->stop = action;
    } else if (node.type != TYPE_FLOW_NODE) {
        fail(vm, "'cache' takes a flow graph node, not %s", type_phrase(node.type));
    } else {
        drop(vm, activation->return_node);
        activation->return_node = hold(node.node);
    }
}

int32_t execute_for_rule(AstlVm *vm, const Frame *frame, const Instruction *i) {
    Value *registers = frame->registers;
    const Value *constants = frame->code->constants;
    switch (i->opcode) {
    case OP_GET_CONTEXT: SET_A(context_value(vm, (ContextName)i->c)); break;
    case OP_ON_LABEL: OR_JUMP(dict_find(K(i->b).dict, vm->activation->label));
    case OP_IN_STATE: OR_JUMP(dict_find(K(i->b).dict, entry_state_name(vm->activation)));
    case OP_CREATE:
        vm->activation->is_created = true;
        OR_JUMP(!vm->activation->is_probe); /* a probe does not run the rule's block */
    case OP_ACT: machine_act(vm, (Action)i->b, i->c, A); break;
    case OP_REPLACE: replace_match(vm, A); break;
    case OP_TRACE: trace_step(vm, i->c, registers[0], A); break;
    default: break; /* the interpreter has all of these itself */
    }
    return 0;
}
