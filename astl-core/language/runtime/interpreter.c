/* Runs bytecode. Calls between Astl functions take a Frame, not the C stack.
 *
 * A call's registers begin at its first argument, within those of its caller, and the result
 * goes to the register before them.
 *
 * The loop has only the common cases, such as machine integers and keys that are there. All else,
 * and so nearly every error, is in instructions.c. */
#include "language/runtime/convert.h"
#include "language/runtime/instance.h"
#include "language/runtime/instructions.h"
#include "language/runtime/limits.h"
#include "language/runtime/matching.h"
#include "language/runtime/operators.h"

#define LIKELY(test) __builtin_expect(!!(test), 1)

void enter_native(AstlVm *vm) {
    if (++vm->native_depth > MAX_REENTRY_DEPTH)
        fail(vm, "rule sets and conversions are nested deeper than the limit of %d",
             MAX_REENTRY_DEPTH);
}

static inline Value call_native(AstlVm *vm, const Function *function, const Value *arguments,
                                size_t count) {
    const Native *native = function->native;
    if (count < native->fewest || count > native->most)
        check_argument_count(vm, (Position){0}, NULL, native, count);
    vm->allowance.steps_left -= STEPS_OF_BUILTIN;
    return native->run(vm, (Arguments){arguments, count, function});
}

static _Noreturn void fail_overflow(AstlVm *vm) {
    if (vm->frame == vm->frames + MAX_CALL_DEPTH)
        fail(vm, "calls are nested deeper than the limit of %d: endless recursion?",
             MAX_CALL_DEPTH);
    fail(vm, "the active calls hold more than the limit of %d values: endless recursion?",
         MAX_STACK_VALUES);
}

/* `caller` is the top frame. The new one gets its `next` when it needs one. */
static inline Frame *push_frame(AstlVm *vm, Frame *caller, const Code *code, Value *registers,
                                Cell *const *cells, Instance *instance) {
    if (caller == vm->frames + MAX_CALL_DEPTH ||
        registers + code->register_count > vm->stack + MAX_STACK_VALUES)
        fail_overflow(vm);
    if ((vm->allowance.steps_left -= STEPS_OF_CALL) < 0)
        fail_out_of_steps(vm);
    Frame *frame = vm->frame = caller + 1;
    frame->code = code;
    frame->registers = registers;
    frame->cells = cells;
    frame->instance = instance;
    return frame;
}

static inline void call_builtin(AstlVm *vm, const Function *function, Value *result, size_t count) {
    assign(vm, result, call_native(vm, function, result + 1, count));
    release_registers(vm, result + 1, count);
    collect_if_due(vm);
}

/* For a callee that cannot just be entered. Returns whether it can now; if not, it has run. */
static bool prepare_call(AstlVm *vm, Value callee, Value *result, size_t count) {
    if (callee.type != TYPE_FUNCTION)
        fail(vm, "cannot call %s", type_phrase(callee.type));
    if (!callee.function->code) {
        call_builtin(vm, callee.function, result, count);
        return false;
    }
    check_argument_count(vm, (Position){0}, callee.function->code, NULL, count);
    List *list = list_of(vm, result + 1, count);
    release_registers(vm, result + 1, count);
    assign(vm, result + 1, object_value(list));
    collect_if_due(vm);
    return true;
}

static inline bool takes_as_they_are(Value callee, size_t count) {
    const Code *code = callee.type == TYPE_FUNCTION ? callee.function->code : NULL;
    return code && code->parameter_count == count && !code->is_variadic;
}

static inline bool are_words(Value left, Value right) {
    return left.type == TYPE_INTEGER && right.type == TYPE_INTEGER;
}

/* Interned strings are equal only to themselves. */
static inline bool are_names(Value left, Value right) {
    return left.type == TYPE_STRING && right.type == TYPE_STRING && left.object->is_interned &&
           right.object->is_interned;
}

/* NULL unless `owner` is a dictionary that has the key. Only an interned string can be found. */
static inline Value *entry_of(Value owner, const String *key) {
    return owner.type == TYPE_DICT ? dict_find(owner.dict, key) : NULL;
}

static inline Value *entry_for(Value owner, Value key) {
    return key.type == TYPE_STRING && key.object->is_interned ? entry_of(owner, key.string) : NULL;
}

static inline Value *element_of(Value owner, Value index) {
    bool is_there = owner.type == TYPE_LIST && index.type == TYPE_INTEGER &&
                    (uint64_t)index.integer < owner.list->count;
    return is_there ? &owner.list->items[index.integer] : NULL;
}

static inline bool is_subtree(Value owner, Value index) {
    return owner.type == TYPE_TREE && index.type == TYPE_INTEGER &&
           (uint64_t)index.integer < owner.tree->arity;
}

static inline bool next_items(AstlVm *vm, Value *loop, size_t count) {
    const List *items = loop[0].list;
    if ((size_t)loop[1].integer >= items->count)
        return false;
    assign(vm, &loop[2], retain(items->items[loop[1].integer++]));
    if (count == 2)
        assign(vm, &loop[3], retain(items->items[loop[1].integer++]));
    return true;
}

// clang-format off
#define SHORT_CUTS(X) \
    X(MOVE) X(TAKE) X(LOAD) X(INTEGER) X(BOX) X(GET_CELL) X(SET_CELL) X(GET_CAPTURE) \
    X(SET_CAPTURE) X(GET_PRIVATE) X(GET_SHARED) X(ADD) X(SUBTRACT) X(MULTIPLY) X(DIVIDE) \
    X(MODULO) X(ADD_CONSTANT) X(MULTIPLY_CONSTANT) X(DIVIDE_CONSTANT) X(MODULO_CONSTANT) \
    X(CONCATENATE) X(ADD_UPDATE) X(SUBTRACT_UPDATE) X(APPEND_UPDATE) X(JUMP) X(JUMP_TRUE) \
    X(JUMP_NULL) X(JUMP_EQUAL) X(JUMP_LESS) X(JUMP_EQUAL_TO) X(JUMP_LESS_THAN) X(JUMP_HAS_KEY) \
    X(NEXT) X(GET_FIELD) X(SET_FIELD) X(GET_KEY) X(SET_KEY) X(GET_INDEX) X(SET_INDEX) \
    X(NEW_DICT) X(ADD_FIELD) X(CLOSURE) X(CALL) X(CALL_CONSTANT) X(CALL_KNOWN) X(RETURN) \
    X(IS_OPERATOR) X(HAS_PARTS)
#define AS_TARGET(name) [OP_##name] = &&do_##name,

/* Each instruction jumps to the next one's code itself, which a processor predicts well. */
#define GO_ON goto *targets[(++i)->opcode] // NOLINT(bugprone-macro-parentheses): a statement
#define JUMP(distance) \
    word = distance; \
    if (word < 0 && !LIKELY((vm->allowance.steps_left += word) >= 0)) goto out_of_steps; \
    i += word; GO_ON
#define JUMP_IF(test) if (test) { JUMP(i->c); } GO_ON
#define ONLY_IF(test) if (!LIKELY(test)) goto in_full
/* Before anything that can fail or call. */
#define SAVE (frame->next = i + 1)
#define ENTER(code_, cells, instance) \
    frame = push_frame(vm, frame, code_, &A + 1, cells, instance); \
    registers = frame->registers; constants = (code_)->constants; i = (code_)->instructions; \
    goto *targets[i->opcode]
#define CHECKED(operation, left, right) \
    ONLY_IF(!__builtin_##operation##_overflow(left, right, &word)); SET_A(integer_value(word)); GO_ON

#pragma GCC diagnostic ignored "-Woverride-init"

/* Runs the top frame until it returns. */
// NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size): flat cases
static Value execute(AstlVm *vm) {
    static const void *const targets[] = {[0 ... OPCODES - 1] = &&in_full, SHORT_CUTS(AS_TARGET)};
    Frame *frame = vm->frame;
    const Frame *const first = frame;
    const Instruction *i = frame->code->instructions;
    Value *registers = frame->registers, *place, value;
    const Value *constants = frame->code->constants;
    const Function *callee;
    const Code *code;
    int64_t word;
    goto *targets[i->opcode];

in_full: SAVE; vm->allowance.steps_left -= STEPS_IN_FULL; JUMP(execute_in_full(vm, frame, i));
out_of_steps: SAVE; fail_out_of_steps(vm);

do_MOVE: SET_A(retain(B)); GO_ON;
do_TAKE: value = B; B.type = TYPE_NULL; SET_A(value); GO_ON;
do_LOAD: SET_A(retain(K(i->c))); GO_ON;
do_INTEGER: SET_A(integer_value(i->c)); GO_ON;

do_BOX: SAVE; A = object_value(cell_new(vm, A)); GO_ON;
do_GET_CELL: SET_A(retain(C.cell->value)); GO_ON;
do_SET_CELL: assign(vm, &C.cell->value, retain(A)); GO_ON;
do_GET_CAPTURE: SET_A(retain(frame->cells[i->c]->value)); GO_ON;
do_SET_CAPTURE: assign(vm, &frame->cells[i->c]->value, retain(A)); GO_ON;
do_GET_PRIVATE: vm->has_read_instance = true; SET_A(retain(frame->instance->privates[i->c])); GO_ON;
do_GET_SHARED: SET_A(retain(frame->instance->shared->items[i->c])); GO_ON;

do_ADD: ONLY_IF(are_words(B, C)); CHECKED(add, B.integer, C.integer);
do_SUBTRACT: ONLY_IF(are_words(B, C)); CHECKED(sub, B.integer, C.integer);
do_MULTIPLY: ONLY_IF(are_words(B, C)); CHECKED(mul, B.integer, C.integer);
do_ADD_CONSTANT: ONLY_IF(B.type == TYPE_INTEGER); CHECKED(add, B.integer, i->c);
do_MULTIPLY_CONSTANT: ONLY_IF(B.type == TYPE_INTEGER); CHECKED(mul, B.integer, i->c);
do_ADD_UPDATE: ONLY_IF(are_words(A, B)); CHECKED(add, A.integer, B.integer);
do_SUBTRACT_UPDATE: ONLY_IF(are_words(A, B)); CHECKED(sub, A.integer, B.integer);
do_DIVIDE:
    ONLY_IF(are_words(B, C) && C.integer > 0);
    SET_A(integer_value(floor_divide(B.integer, C.integer))); GO_ON;
do_MODULO:
    ONLY_IF(are_words(B, C) && C.integer > 0);
    SET_A(integer_value(floor_modulo(B.integer, C.integer))); GO_ON;
do_DIVIDE_CONSTANT:
    ONLY_IF(B.type == TYPE_INTEGER);
    SET_A(integer_value(floor_divide(B.integer, i->c))); GO_ON;
do_MODULO_CONSTANT:
    ONLY_IF(B.type == TYPE_INTEGER);
    SET_A(integer_value(floor_modulo(B.integer, i->c))); GO_ON;
do_CONCATENATE: SAVE; SET_A(concatenate(vm, B, C, i->d)); GO_ON;
do_APPEND_UPDATE: SAVE; append_to(vm, &A, B, (uint32_t)i->c); GO_ON;

do_JUMP: JUMP(i->c);
do_JUMP_TRUE:
    JUMP_IF((LIKELY(A.type == TYPE_BOOLEAN) ? A.integer : (SAVE, to_boolean(vm, A))) == i->flag);
do_JUMP_NULL: JUMP_IF((A.type == TYPE_NULL) == i->flag);
do_JUMP_EQUAL:
    ONLY_IF(are_words(A, B) || are_names(A, B));
    JUMP_IF((A.integer == B.integer) == i->flag);
do_JUMP_LESS: ONLY_IF(are_words(A, B)); JUMP_IF((A.integer < B.integer) == i->flag);
do_JUMP_EQUAL_TO: ONLY_IF(A.type == TYPE_INTEGER); JUMP_IF((A.integer == i->b) == i->flag);
do_JUMP_LESS_THAN: ONLY_IF(A.type == TYPE_INTEGER); JUMP_IF((A.integer < i->b) == i->flag);
do_JUMP_HAS_KEY:
    ONLY_IF(B.type == TYPE_STRING && B.object->is_interned);
    JUMP_IF((A.type == TYPE_DICT ? dict_find(A.dict, B.string) != NULL
                                 : (SAVE, has_key(vm, A, B.string))) == i->flag);
do_NEXT: JUMP_IF(next_items(vm, &A, i->b));

do_GET_FIELD:
    if (LIKELY(place = entry_of(B, K(i->c).string))) { SET_A(retain(*place)); GO_ON; }
    SAVE; SET_A(get_key(vm, B, K(i->c).string)); GO_ON;
do_SET_FIELD: ONLY_IF(place = entry_of(B, K(i->c).string)); assign(vm, place, retain(A)); GO_ON;
do_GET_KEY: ONLY_IF(place = entry_for(B, C)); SET_A(retain(*place)); GO_ON;
do_SET_KEY: ONLY_IF(place = entry_for(B, C)); assign(vm, place, retain(A)); GO_ON;
do_GET_INDEX:
    if (is_subtree(B, C)) { SET_A(object_value(hold(B.tree->children[C.integer]))); GO_ON; }
    ONLY_IF(place = element_of(B, C)); SET_A(retain(*place)); GO_ON;
do_SET_INDEX: ONLY_IF(place = element_of(B, C)); assign(vm, place, retain(A)); GO_ON;
do_NEW_DICT: SAVE; collect_if_due(vm); SET_A(object_value(dict_with_room(vm, i->b))); GO_ON;
do_ADD_FIELD: SAVE; dict_set(vm, B.dict, K(i->c).string, retain(A)); GO_ON;

do_CLOSURE:
    SAVE; collect_if_due(vm);
    SET_A(make_closure(vm, frame, frame->code->nested[i->c])); GO_ON;
do_CALL_KNOWN: SAVE; code = K(i->c).function->code; ENTER(code, NULL, NULL);
do_CALL_CONSTANT:
    value = K(i->c);
    if (value.type != TYPE_FUNCTION || value.function->code) goto call;
    SAVE; call_builtin(vm, value.function, &A, i->b); GO_ON;
do_CALL: value = A;
call:
    SAVE;
    if (!LIKELY(takes_as_they_are(value, i->b)) && !prepare_call(vm, value, &A, i->b)) GO_ON;
    callee = value.function; code = callee->code; ENTER(code, callee->cells, callee->instance);
do_RETURN:
    value = NULL_VALUE;
    if (!i->flag) { value = A; A.type = TYPE_NULL; }
    release_registers(vm, registers, frame->code->register_count);
    vm->frame = frame - 1;
    if (frame-- == first) return value;
    assign(vm, registers - 1, value);
    registers = frame->registers; constants = frame->code->constants; i = frame->next;
    goto *targets[i->opcode];

do_IS_OPERATOR: JUMP_IF(!has_operator(A, K(i->b)));
do_HAS_PARTS: JUMP_IF(i->flag ? part_count(A) < i->b : part_count(A) != i->b);
}
// clang-format on

static Value run(AstlVm *vm, const Code *code, Cell *const *cells, Instance *instance,
                 const Value *arguments) {
    Frame *caller = vm->frame;
    Value *registers =
        caller == vm->frames ? vm->stack : caller->registers + caller->code->register_count;
    if (caller == vm->frames)
        vm->allowance.steps_left = vm->allowance.steps;
    enter_native(vm);
    push_frame(vm, caller, code, registers, cells, instance)->next = code->instructions;
    collect_if_due(vm);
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
