/* Assignments, increments and decrements. */
#include "language/compile/compiler.h"

/* A designator whose owner and selector have been evaluated. */
typedef struct Target {
    const Syntax *syntax;
    Variable variable; /* for a name */
    Register owner;
    int32_t selector; /* a register, or the constant of a field */
} Target;

static Target compile_target(Compiler *compiler, const Syntax *designator, const Syntax *later) {
    Target target = {.syntax = designator, .variable.kind = UNKNOWN_NAME};
    if (designator->kind == SYNTAX_NAME) {
        target.variable = resolve(compiler, designator);
        if (target.variable.kind >= IN_CONTEXT)
            fail_in_file(compiler, designator->offset,
                         "'%s' is not a variable and cannot be assigned to",
                         designator->name->bytes);
        return target;
    }
    const Syntax *selector = designator->second;
    target.owner = compile_operand(compiler, designator->first,
                                   selector && selector->assigns ? selector : later);
    target.selector = selector ? compile_operand(compiler, selector, later)
                               : constant(compiler, object_value(designator->name));
    return target;
}

static void access_element(Compiler *compiler, const Target *target, Register value,
                           bool is_store) {
    static const Opcode opcodes[][2] = {[SYNTAX_FIELD] = {OP_GET_FIELD, OP_SET_FIELD},
                                        [SYNTAX_KEY] = {OP_GET_KEY, OP_SET_KEY},
                                        [SYNTAX_INDEX] = {OP_GET_INDEX, OP_SET_INDEX}};
    compiler->offset = target->syntax->offset;
    emit(compiler, opcodes[target->syntax->kind][is_store], value, target->owner, target->selector);
}

/* Returns the variable's own register, or a new one with the target's value. */
static Register load_target(Compiler *compiler, const Target *target) {
    if (target->variable.kind == IN_REGISTER)
        return (Register)target->variable.index;
    Register value = reserve(compiler);
    if (target->syntax->kind == SYNTAX_NAME)
        load_variable(compiler, target->variable, value);
    else
        access_element(compiler, target, value, false);
    return value;
}

static void store_target(Compiler *compiler, const Target *target, Register value, int to) {
    if (target->syntax->kind == SYNTAX_NAME)
        store_variable(compiler, target->variable, value);
    else
        access_element(compiler, target, value, true);
    if (to != NO_RESULT)
        emit(compiler, OP_MOVE, to, value, 0);
}

/* Whether compile_into writes its register only after it has read all operands. */
static bool writes_last(const Syntax *value) {
    return value->kind <= SYNTAX_INDEX || value->kind == SYNTAX_BINARY;
}

void compile_assignment(Compiler *compiler, const Syntax *assignment, int to) {
    static const Opcode updates[] = {[TOKEN_APPEND_ASSIGN] = OP_APPEND_UPDATE,
                                     [TOKEN_PLUS_ASSIGN] = OP_ADD_UPDATE,
                                     [TOKEN_MINUS_ASSIGN] = OP_SUBTRACT_UPDATE};
    const Syntax *source = assignment->second;
    Target target = compile_target(compiler, assignment->first, source);
    bool is_register = target.variable.kind == IN_REGISTER;
    Register value;
    if (assignment->token != TOKEN_ASSIGN) {
        /* The old value is read last, so that it has no holders but the target and `value`. */
        bool is_itself = source->kind == SYNTAX_NAME && source->name == target.syntax->name;
        Register right =
            is_itself ? compile_fresh(compiler, source) : compile_operand(compiler, source, NULL);
        value = load_target(compiler, &target);
        compiler->offset = assignment->offset;
        emit(compiler, updates[assignment->token], value, right, is_register ? 1 : 2);
    } else if (is_register && writes_last(source)) {
        value = (Register)target.variable.index;
        compile_into(compiler, source, value);
    } else {
        value = compile_operand(compiler, source, NULL);
    }
    compiler->offset = assignment->offset;
    store_target(compiler, &target, value, to);
}

void compile_increment(Compiler *compiler, const Syntax *increment, int to) {
    Target target = compile_target(compiler, increment->first, NULL);
    Register value = load_target(compiler, &target);
    bool is_postfix = increment->flag;
    compiler->offset = increment->offset;
    if (is_postfix && to != NO_RESULT)
        emit(compiler, OP_MOVE, to, value, 0);
    emit(compiler, OP_ADD_CONSTANT, value, value, increment->token == TOKEN_INCREMENT ? 1 : -1);
    store_target(compiler, &target, value, is_postfix ? NO_RESULT : to);
}
