/* Runs bytecode. Calls between Astl functions take a Frame, not the C stack.
 *
 * A call's registers begin at its first argument, within those of its caller, and the result
 * goes to the register before them. */
#include "flow/machine.h"
#include "runtime/convert.h"
#include "runtime/dict.h"
#include "runtime/function.h"
#include "runtime/limits.h"
#include "runtime/list.h"
#include "runtime/operators.h"
#include "runtime/regex.h"
#include "runtime/vm.h"
#include "tree/matching.h"
#include "tree/trace.h"
#include "tree/transform.h"

void enter_native(AstlVm *vm) {
    if (++vm->native_depth > MAX_REENTRY_DEPTH)
        fail(vm, "rule sets and conversions are nested deeper than the limit of %d",
             MAX_REENTRY_DEPTH);
}

static inline void clear(AstlVm *vm, Value *registers, size_t count) {
    for (size_t i = 0; i < count; i++)
        assign(vm, &registers[i], NULL_VALUE);
}

static inline void collect_if_due(AstlVm *vm) {
    if (vm->heap.containers.count >= vm->heap.next_collection)
        collect_cycles(vm);
}

static Value call_native(AstlVm *vm, const Function *function, const Value *arguments,
                         size_t count) {
    const Native *native = function->native;
    if (count < native->fewest || count > native->most)
        check_argument_count(vm, (Position){0}, NULL, native, count);
    return native->run(vm, (Arguments){arguments, count, function});
}

static inline void check_stack(AstlVm *vm, const Value *end) {
    if (vm->frame - vm->frames >= MAX_CALL_DEPTH)
        fail(vm, "calls are nested deeper than the limit of %d: endless recursion?",
             MAX_CALL_DEPTH);
    if (end > vm->stack + MAX_STACK_VALUES)
        fail(vm, "the active calls hold more than the limit of %d values: endless recursion?",
             MAX_STACK_VALUES);
}

static inline void push_frame(AstlVm *vm, const Code *code, Value *registers, Cell *const *cells,
                              Instance *instance) {
    check_stack(vm, registers + code->register_count);
    *++vm->frame = (Frame){code, code->instructions, registers, cells, instance};
    collect_if_due(vm);
}

static inline void bind_arguments(AstlVm *vm, const Code *code, Value *arguments, size_t count) {
    if (code->is_variadic) {
        List *list = list_of(vm, arguments, count);
        clear(vm, arguments, count);
        assign(vm, arguments, object_value(list));
    } else if (count != code->parameter_count) {
        check_argument_count(vm, (Position){0}, code, NULL, count);
    }
}

/* Returns whether it has started a new frame. */
static inline bool begin_call(AstlVm *vm, Value callee, Value *result, size_t count) {
    if (callee.type != TYPE_FUNCTION)
        fail(vm, "cannot call %s", type_phrase(callee.type));
    Function *function = callee.function;
    if (function->code) {
        bind_arguments(vm, function->code, result + 1, count);
        push_frame(vm, function->code, result + 1, function->cells, function->instance);
        return true;
    }
    assign(vm, result, call_native(vm, function, result + 1, count));
    clear(vm, result + 1, count);
    return false;
}

static Value make_closure(AstlVm *vm, const Frame *frame, const Code *code) {
    Function *closure = function_new(vm, code, frame->instance);
    for (size_t i = 0; i < code->capture_count; i++) {
        Capture capture = code->captures[i];
        closure->cells[i] = hold(capture.is_register ? frame->registers[capture.index].cell
                                                     : frame->cells[capture.index]);
    }
    return object_value(closure);
}

static inline bool are_words(Value left, Value right) {
    return left.type == TYPE_INTEGER && right.type == TYPE_INTEGER;
}

static inline Value add(AstlVm *vm, Value left, Value right) {
    int64_t sum;
    if (are_words(left, right) && !__builtin_add_overflow(left.integer, right.integer, &sum))
        return integer_value(sum);
    return apply_arithmetic(vm, ADD, left, right);
}

static inline Value subtract(AstlVm *vm, Value left, Value right) {
    int64_t difference;
    if (are_words(left, right) && !__builtin_sub_overflow(left.integer, right.integer, &difference))
        return integer_value(difference);
    return apply_arithmetic(vm, SUBTRACT, left, right);
}

static inline Value multiply(AstlVm *vm, Value left, Value right) {
    int64_t product;
    if (are_words(left, right) && !__builtin_mul_overflow(left.integer, right.integer, &product))
        return integer_value(product);
    return apply_arithmetic(vm, MULTIPLY, left, right);
}

static inline Value divide(AstlVm *vm, Value left, Value right) {
    if (are_words(left, right) && right.integer > 0)
        return integer_value(floor_divide(left.integer, right.integer));
    return apply_arithmetic(vm, DIVIDE, left, right);
}

static inline Value modulo(AstlVm *vm, Value left, Value right) {
    if (are_words(left, right) && right.integer > 0)
        return integer_value(floor_modulo(left.integer, right.integer));
    return apply_arithmetic(vm, MODULO, left, right);
}

static inline Value update(AstlVm *vm, Arithmetic operation, Value old, Value right,
                           int32_t holders) {
    if (old.type == TYPE_DICT)
        return update_arithmetic(vm, operation, old, right, (uint32_t)holders);
    return operation == ADD ? add(vm, old, right) : subtract(vm, old, right);
}

static inline bool is_true(AstlVm *vm, Value value) {
    return value.type == TYPE_BOOLEAN ? value.integer != 0 : to_boolean(vm, value);
}

static inline bool is_equal(AstlVm *vm, Value left, Value right) {
    return are_words(left, right) ? left.integer == right.integer : values_equal(vm, left, right);
}

static inline bool is_less(AstlVm *vm, Value left, Value right) {
    return are_words(left, right) ? left.integer < right.integer
                                  : values_compare(vm, left, right) < 0;
}

static inline Value get_field(AstlVm *vm, Value owner, String *key) {
    const Value *found = owner.type == TYPE_DICT ? dict_find(owner.dict, key) : NULL;
    return found ? retain(*found) : get_key(vm, owner, key);
}

static inline Value get_element(AstlVm *vm, Value owner, Value index) {
    if (owner.type == TYPE_LIST && index.type == TYPE_INTEGER &&
        (uint64_t)index.integer < owner.list->count)
        return retain(owner.list->items[index.integer]);
    return get_index(vm, owner, index);
}

/* The instructions whose key is computed. Returns the result of a test. */
static bool use_key(AstlVm *vm, Opcode opcode, Value owner, Value key_value, Value *other) {
    String *key = to_key(vm, key_value);
    bool found = false;
    if (opcode == OP_GET_KEY)
        assign(vm, other, get_field(vm, owner, key));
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
        list_push(vm, entries, get_field(vm, object_value(dict), keys->items[i].string));
    }
    drop(vm, keys);
    drop(vm, dict);
    return entries;
}

static void begin_loop(AstlVm *vm, Value *loop, List *items) {
    assign(vm, &loop[0], object_value(items));
    assign(vm, &loop[1], integer_value(0));
}

static inline bool next_items(AstlVm *vm, Value *loop, size_t count) {
    const List *items = loop[0].list;
    if ((size_t)loop[1].integer >= items->count)
        return false;
    for (size_t i = 0; i < count; i++)
        assign(vm, &loop[2 + i], retain(items->items[loop[1].integer++]));
    return true;
}

static void set_root(AstlVm *vm, Value value) {
    if (vm->root_is_fixed)
        fail(vm, "'root' can be assigned to only in a free-standing script");
    assign(vm, &vm->root, retain(value));
}

static Value context_value(AstlVm *vm, ContextName name) {
    if (name == CONTEXT_LOCATION || name == CONTEXT_RULE_NAME)
        return mutation_binding(vm, name);
    return machine_binding(vm, name);
}

#define A (registers[i->a])
#define B (registers[i->b])
#define C (registers[i->c])
#define D (registers[i->d])
#define K(index) (constants[index])
#define SET_A(value) assign(vm, &A, value)
#define JUMP_ON(test) (next += (test) == i->flag ? i->c : 0)
#define OR_JUMP(test) (next += (test) ? 0 : i->c)
#define RESUME()                                                          \
    (frame = vm->frame, next = frame->next, registers = frame->registers, \
     constants = frame->code->constants)

/* Runs the top frame until it returns. */
// NOLINTNEXTLINE(readability-function-cognitive-complexity): one flat case for each opcode
static Value execute(AstlVm *vm) {
    const Frame *first = vm->frame;
    Frame *frame;
    const Instruction *next;
    Value *registers;
    const Value *constants;
    RESUME();
    for (;;) {
        const Instruction *i = next++;
        frame->next = next;
        switch ((Opcode)i->opcode) {
        case OP_MOVE: SET_A(retain(B)); break;
        case OP_TAKE: {
            Value taken = B;
            B = NULL_VALUE;
            SET_A(taken);
            break;
        }
        case OP_CLEAR: clear(vm, &A, i->b); break;
        case OP_LOAD: SET_A(retain(K(i->c))); break;
        case OP_INTEGER: SET_A(integer_value(i->c)); break;

        case OP_BOX: A = object_value(cell_new(vm, A)); break;
        case OP_GET_CELL: SET_A(retain(C.cell->value)); break;
        case OP_SET_CELL: assign(vm, &C.cell->value, retain(A)); break;
        case OP_GET_CAPTURE: SET_A(retain(frame->cells[i->c]->value)); break;
        case OP_SET_CAPTURE: assign(vm, &frame->cells[i->c]->value, retain(A)); break;
        case OP_GET_PRIVATE: SET_A(retain(frame->instance->privates[i->c])); break;
        case OP_SET_PRIVATE: assign(vm, &frame->instance->privates[i->c], retain(A)); break;
        case OP_GET_SHARED: SET_A(retain(frame->instance->shared->items[i->c])); break;
        case OP_SET_SHARED: assign(vm, &frame->instance->shared->items[i->c], retain(A)); break;
        case OP_GET_ROOT: SET_A(retain(vm->root)); break;
        case OP_SET_ROOT: set_root(vm, A); break;
        case OP_GET_CONTEXT: SET_A(context_value(vm, (ContextName)i->c)); break;

        case OP_ADD: SET_A(add(vm, B, C)); break;
        case OP_SUBTRACT: SET_A(subtract(vm, B, C)); break;
        case OP_MULTIPLY: SET_A(multiply(vm, B, C)); break;
        case OP_DIVIDE: SET_A(divide(vm, B, C)); break;
        case OP_MODULO: SET_A(modulo(vm, B, C)); break;
        case OP_POWER: SET_A(apply_arithmetic(vm, POWER, B, C)); break;
        case OP_ADD_CONSTANT: SET_A(add(vm, B, integer_value(i->c))); break;
        case OP_NEGATE: SET_A(subtract(vm, integer_value(0), B)); break;
        case OP_REPEAT: SET_A(repeat(vm, B, C)); break;
        case OP_CONCATENATE: SET_A(concatenate(vm, B, C)); break;
        case OP_SEARCH: SET_A(regex_match(vm, B, C)); break;
        case OP_ADD_UPDATE: SET_A(update(vm, ADD, A, B, i->c)); break;
        case OP_SUBTRACT_UPDATE: SET_A(update(vm, SUBTRACT, A, B, i->c)); break;
        case OP_APPEND_UPDATE: SET_A(update_concatenate(vm, A, B, (uint32_t)i->c)); break;

        case OP_JUMP: next += i->c; break;
        case OP_SKIP: next += A.integer; break;
        case OP_JUMP_TRUE: JUMP_ON(is_true(vm, A)); break;
        case OP_JUMP_EQUAL: JUMP_ON(is_equal(vm, A, B)); break;
        case OP_JUMP_LESS: JUMP_ON(is_less(vm, A, B)); break;
        case OP_JUMP_EQUAL_TO: JUMP_ON(is_equal(vm, A, integer_value(i->b))); break;
        case OP_JUMP_LESS_THAN: JUMP_ON(is_less(vm, A, integer_value(i->b))); break;
        case OP_JUMP_HAS_KEY: JUMP_ON(use_key(vm, OP_JUMP_HAS_KEY, A, B, NULL)); break;
        case OP_JUMP_HAS_INDEX: JUMP_ON(has_index(vm, A, B)); break;
        case OP_BEGIN_ITEMS: begin_loop(vm, &A, to_list(vm, A)); break;
        case OP_BEGIN_ENTRIES: begin_loop(vm, &A, entries_of(vm, A)); break;
        case OP_NEXT: next += next_items(vm, &A, i->b) ? i->c : 0; break;

        case OP_GET_FIELD: SET_A(get_field(vm, B, K(i->c).string)); break;
        case OP_SET_FIELD: set_key(vm, B, K(i->c).string, retain(A)); break;
        case OP_GET_KEY:
        case OP_SET_KEY: use_key(vm, (Opcode)i->opcode, B, C, &A); break;
        case OP_GET_INDEX: SET_A(get_element(vm, B, C)); break;
        case OP_SET_INDEX: set_index(vm, B, C, retain(A)); break;
        case OP_DELETE_KEY: use_key(vm, OP_DELETE_KEY, A, B, NULL); break;

        /* Each cycle holds a container made by one of these, a closure or a call. */
        case OP_NEW_LIST:
            collect_if_due(vm);
            SET_A(object_value(list_new(vm)));
            break;
        case OP_PUSH: list_push(vm, A.list, retain(B)); break;
        case OP_NEW_DICT:
            collect_if_due(vm);
            SET_A(object_value(dict_new(vm)));
            break;
        case OP_PUSH_SUBTREE: push_subtrees(vm, A.list, B, i->flag); break;
        case OP_NEW_TREE: SET_A(object_value(tree_from_list(vm, K(i->c).string, A.list))); break;

        case OP_CLOSURE:
            collect_if_due(vm);
            SET_A(make_closure(vm, frame, frame->code->nested[i->c]));
            break;
        case OP_METHOD:
            SET_A(make_closure(vm, frame, frame->instance->machine->functions[i->c]));
            break;
        case OP_CALL:
        case OP_CALL_CONSTANT:
            if (begin_call(vm, i->opcode == OP_CALL ? A : K(i->c), &A, i->b))
                RESUME();
            else
                collect_if_due(vm);
            break;
        case OP_RETURN: {
            Value result = i->flag ? NULL_VALUE : retain(A);
            clear(vm, registers, frame->code->register_count);
            vm->frame--;
            if (frame == first)
                return result;
            assign(vm, registers - 1, result);
            RESUME();
            break;
        }

        case OP_IS_OPERATOR: OR_JUMP(has_operator(A, K(i->b))); break;
        case OP_IS_LIST: OR_JUMP(A.type == TYPE_LIST); break;
        case OP_HAS_PARTS: OR_JUMP(i->flag ? part_count(A) >= i->b : part_count(A) == i->b); break;
        case OP_COUNT_PARTS: SET_A(integer_value((int64_t)part_count(B) + i->c)); break;
        case OP_PART: SET_A(part_at(vm, B, i->c + (i->flag ? D.integer : 0))); break;
        case OP_PARTS: SET_A(object_value(parts_between(vm, B, D.integer, C.integer))); break;
        case OP_IS_LITERAL: OR_JUMP(has_literal(vm, A, K(i->b))); break;
        case OP_SEARCH_TOKEN: OR_JUMP(search_token(vm, A, K(i->b), &D)); break;
        case OP_IS_SAME: OR_JUMP(i->flag ? is_same_list(vm, A.list, B) : is_same(vm, A, B)); break;
        case OP_IS_PRESENT: OR_JUMP(A.type > TYPE_BOOLEAN || is_true(vm, A)); break;
        case OP_BEGIN_WITHIN: SET_A(object_value(begin_within(vm, B))); break;
        case OP_NEXT_WITHIN: OR_JUMP(next_within(vm, B.list, &A)); break;
        case OP_BEGIN_CONTEXT: SET_A(integer_value((int64_t)ancestor_count(vm))); break;
        case OP_ANCESTOR: OR_JUMP(next_ancestor(vm, &B, &A)); break;
        case OP_IS_HERE: OR_JUMP(is_here(vm, A, registers[0].tree)); break;

        case OP_ON_LABEL: OR_JUMP(dict_find(K(i->b).dict, vm->activation->label)); break;
        case OP_IN_STATE: OR_JUMP(dict_find(K(i->b).dict, entry_state_name(vm->activation))); break;
        case OP_CREATE: OR_JUMP(machine_create(vm)); break;
        case OP_ACT: machine_act(vm, (Action)i->b, i->c, A); break;
        case OP_REPLACE: replace_match(vm, A); break;
        case OP_TRACE: trace_step(vm, i->c, registers[0], A); break;
        }
    }
}

static Value run(AstlVm *vm, const Code *code, Cell *const *cells, Instance *instance,
                 const Value *arguments) {
    const Frame *caller = vm->frame;
    Value *registers =
        caller == vm->frames ? vm->stack : caller->registers + caller->code->register_count;
    enter_native(vm);
    push_frame(vm, code, registers, cells, instance);
    for (size_t i = 0; i < code->parameter_count; i++)
        assign(vm, &registers[i], retain(arguments[i]));
    Value result = execute(vm);
    leave_native(vm);
    return result;
}

Value run_code(AstlVm *vm, const Code *code, Instance *instance, const Value *arguments) {
    return run(vm, code, NULL, instance, arguments);
}

/* The function may drop the last other reference to itself while it runs. */
static Value run_function(AstlVm *vm, Function *function, const Value *arguments) {
    hold(function);
    Value result = run(vm, function->code, function->cells, function->instance, arguments);
    drop(vm, function);
    return result;
}

Value call_implicitly(AstlVm *vm, Function *function) {
    return run_function(vm, function, &NULL_VALUE);
}

Value call_function(AstlVm *vm, Function *function, const Value *arguments, size_t count) {
    const Code *code = function->code;
    if (!code)
        return call_native(vm, function, arguments, count);
    if (!code->is_variadic) {
        check_argument_count(vm, (Position){0}, code, NULL, count);
        return run_function(vm, function, arguments);
    }
    Value list = object_value(list_of(vm, arguments, count));
    Value result = run_function(vm, function, &list);
    release(vm, list);
    return result;
}
