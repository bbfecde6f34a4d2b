#include "language/tree/rule_instructions.h"

#include "language/runtime/instructions.h"
#include "language/tree/machine.h"
#include "language/tree/trace.h"
#include "language/tree/transform.h"

static Value context_value(AstlVm *vm, ContextName name) {
    if (name == CONTEXT_LOCATION || name == CONTEXT_RULE_NAME)
        return mutation_binding(vm, name);
    return machine_binding(vm, name);
}

int32_t execute_for_rule(AstlVm *vm, const Frame *frame, const Instruction *i) {
    Value *registers = frame->registers;
    const Value *constants = frame->code->constants;
    switch (i->opcode) {
    case OP_GET_CONTEXT: SET_A(context_value(vm, (ContextName)i->c)); break;
    case OP_ON_LABEL: OR_JUMP(dict_find(K(i->b).dict, vm->activation->label));
    case OP_IN_STATE: OR_JUMP(dict_find(K(i->b).dict, entry_state_name(vm->activation)));
    case OP_CREATE: OR_JUMP(machine_create(vm));
    case OP_ACT: machine_act(vm, (Action)i->b, i->c, A); break;
    case OP_REPLACE: replace_match(vm, A); break;
    case OP_TRACE: trace_step(vm, i->c, registers[0], A); break;
    default: break; /* the interpreter has all of these itself */
    }
    return 0;
}
