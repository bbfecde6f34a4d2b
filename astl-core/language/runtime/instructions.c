/* The instructions in full: any operands, and every error. The interpreter has short cuts for the
 * common cases, and comes here for the rest. */
#include "language/runtime/instructions.h"

#include "language/runtime/convert.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/instance.h"
#include "language/runtime/matching.h"
#include "language/runtime/operators.h"
#include "language/runtime/regex.h"

Value make_closure(AstlVm *vm, const Frame *frame, const Code *code) {
    Function *closure = function_new(vm, code, frame->instance);
    for (size_t i = 0; i < code->capture_count; i++) {
        Capture capture = code->captures[i];
        closure->cells[i] = hold(capture.is_register ? frame->registers[capture.index].cell
                                                     : frame->cells[capture.index]);
    }
    return object_value(closure);
}

/* The instructions whose key is computed. Returns the result of a test. */
static bool use_key(AstlVm *vm, Opcode opcode, Value owner, Value *key_value, Value *other) {
    String *key = to_key(vm, *key_value);
    /* A variable is often a key several times in a row, and need not be looked up again. */
    if (key_value->type == TYPE_STRING && key_value->string != key)
        assign(vm, key_value, object_value(hold(key)));
    bool found = false;
    if (opcode == OP_GET_KEY)
        assign(vm, other, get_key(vm, owner, key));
    else if (opcode == OP_SET_KEY)
        set_key(vm, owner, key, retain(*other));
    else if (opcode == OP_DELETE_KEY)
        delete_key(vm, owner, key);
    else
        found = has_key(vm, owner, key);
    drop(vm, key);
    return found;
}

static List *entries_of(AstlVm *vm, Value value) {
    Dict *dict =
        value.type == TYPE_FLOW_NODE ? hold(flow_attributes(vm, value.node)) : to_dict(vm, value);
    List *keys = dict_keys(vm, dict);
    List *entries = list_new(vm);
    for (size_t i = 0; i < keys->count; i++) {
        list_push(vm, entries, retain(keys->items[i]));
        list_push(vm, entries, get_key(vm, object_value(dict), keys->items[i].string));
    }
    drop(vm, keys);
    drop(vm, dict);
    return entries;
}

static void begin_loop(AstlVm *vm, Value *loop, List *items) {
    assign(vm, &loop[0], object_value(items));
    assign(vm, &loop[1], integer_value(0));
}

static void set_root(AstlVm *vm, Value value) {
    if (vm->root_is_fixed)
        fail(vm, "'root' can be assigned to only in a free-standing script");
    assign(vm, &vm->root, retain(value));
}

/* A long sum of dictionaries would otherwise copy what it has so far at each `+`. */
static Value add_to_spare(AstlVm *vm, Value *spare, Value right) {
    if (spare->type != TYPE_DICT || right.type != TYPE_DICT)
        return apply_arithmetic(vm, ADD, *spare, right);
    Value sum = update_arithmetic(vm, ADD, *spare, right, 1);
    assign(vm, spare, NULL_VALUE);
    return sum;
}

// NOLINTNEXTLINE(readability-function-cognitive-complexity): one flat case for each opcode
int32_t execute_in_full(AstlVm *vm, const Frame *frame, const Instruction *i) {
    Value *registers = frame->registers;
    const Value *constants = frame->code->constants;
    Opcode opcode = i->opcode;
    switch (opcode) {
    case OP_CLEAR: release_registers(vm, &A, i->b); break;
    case OP_SET_PRIVATE: assign(vm, &frame->instance->privates[i->c], retain(A)); break;
    case OP_SET_SHARED: assign(vm, &frame->instance->shared->items[i->c], retain(A)); break;
    case OP_GET_ROOT: SET_A(retain(vm->root)); break;
    case OP_SET_ROOT: set_root(vm, A); break;

    case OP_ADD: SET_A(i->flag ? add_to_spare(vm, &B, C) : apply_arithmetic(vm, ADD, B, C)); break;
    case OP_SUBTRACT: SET_A(apply_arithmetic(vm, SUBTRACT, B, C)); break;
    case OP_MULTIPLY: SET_A(apply_arithmetic(vm, MULTIPLY, B, C)); break;
    case OP_DIVIDE: SET_A(apply_arithmetic(vm, DIVIDE, B, C)); break;
    case OP_MODULO: SET_A(apply_arithmetic(vm, MODULO, B, C)); break;
    case OP_POWER: SET_A(apply_arithmetic(vm, POWER, B, C)); break;
    case OP_ADD_CONSTANT: SET_A(apply_arithmetic(vm, ADD, B, integer_value(i->c))); break;
    case OP_MULTIPLY_CONSTANT: SET_A(apply_arithmetic(vm, MULTIPLY, B, integer_value(i->c))); break;
    case OP_DIVIDE_CONSTANT: SET_A(apply_arithmetic(vm, DIVIDE, B, integer_value(i->c))); break;
    case OP_MODULO_CONSTANT: SET_A(apply_arithmetic(vm, MODULO, B, integer_value(i->c))); break;
    case OP_NEGATE: SET_A(apply_arithmetic(vm, SUBTRACT, integer_value(0), B)); break;
    case OP_REPEAT: SET_A(repeat(vm, B, C)); break;
    case OP_SEARCH: SET_A(regex_match(vm, B, C)); break;
    case OP_ADD_UPDATE: SET_A(update_arithmetic(vm, ADD, A, B, (uint32_t)i->c)); break;
    case OP_SUBTRACT_UPDATE: SET_A(update_arithmetic(vm, SUBTRACT, A, B, (uint32_t)i->c)); break;

    case OP_SKIP: return (int32_t)A.integer;
    case OP_JUMP_EQUAL: JUMP_ON(values_equal(vm, A, B));
    case OP_JUMP_LESS: JUMP_ON(values_compare(vm, A, B) < 0);
    case OP_JUMP_EQUAL_TO: JUMP_ON(values_equal(vm, A, integer_value(i->b)));
    case OP_JUMP_LESS_THAN: JUMP_ON(values_compare(vm, A, integer_value(i->b)) < 0);
    case OP_JUMP_HAS_KEY: JUMP_ON(use_key(vm, opcode, A, &B, NULL));
    case OP_JUMP_HAS_INDEX: JUMP_ON(has_index(vm, A, B));
    case OP_BEGIN_ITEMS: begin_loop(vm, &A, to_list(vm, A)); break;
    case OP_BEGIN_ENTRIES: begin_loop(vm, &A, entries_of(vm, A)); break;

    case OP_SET_FIELD: set_key(vm, B, K(i->c).string, retain(A)); break;
    case OP_GET_KEY:
    case OP_SET_KEY: use_key(vm, opcode, B, &C, &A); break;
    case OP_GET_INDEX: SET_A(get_index(vm, B, C)); break;
    case OP_SET_INDEX: set_index(vm, B, C, retain(A)); break;
    case OP_DELETE_KEY: use_key(vm, opcode, A, &B, NULL); break;

    case OP_NEW_LIST:
        collect_if_due(vm);
        SET_A(object_value(list_new(vm)));
        break;
    case OP_PUSH: list_push(vm, A.list, retain(B)); break;
    case OP_PUSH_SUBTREE: push_subtrees(vm, A.list, B, i->flag); break;
    case OP_NEW_TREE: SET_A(object_value(tree_from_list(vm, K(i->c).string, A.list))); break;
    case OP_METHOD:
        SET_A(make_closure(vm, frame, frame->instance->machine->functions[i->c]));
        break;

    case OP_IS_LIST: OR_JUMP(A.type == TYPE_LIST);
    case OP_COUNT_PARTS: SET_A(integer_value((int64_t)part_count(B) + i->c)); break;
    case OP_PART: SET_A(part_at(vm, B, i->c + (i->flag ? D.integer : 0))); break;
    case OP_PARTS: SET_A(object_value(parts_between(vm, B, D.integer, C.integer))); break;
    case OP_IS_LITERAL: OR_JUMP(has_literal(vm, A, K(i->b)));
    case OP_SEARCH_TOKEN: OR_JUMP(search_token(vm, A, K(i->b), &D));
    case OP_IS_SAME: OR_JUMP(i->flag ? is_same_list(vm, A.list, B) : is_same(vm, A, B));
    case OP_IS_PRESENT: OR_JUMP(A.type > TYPE_BOOLEAN || to_boolean(vm, A));
    case OP_BEGIN_WITHIN: SET_A(object_value(begin_within(vm, B))); break;
    case OP_NEXT_WITHIN: OR_JUMP(next_within(vm, B.list, &A));
    case OP_BEGIN_CONTEXT: SET_A(integer_value((int64_t)vm->ancestry->count)); break;
    case OP_ANCESTOR: OR_JUMP(next_ancestor(vm, &B, &A));
    case OP_IS_HERE: OR_JUMP(is_here(vm, A, registers[0].tree));

    default: return vm->hooks.execute_for_rule(vm, frame, i);
    }
    return 0;
}
