/* Expressions, as values and as tests. */
#include "language/compile/compiler.h"

#include "language/runtime/function.h"

Register compile_fresh(Compiler *compiler, const Syntax *expression) {
    Register to = reserve(compiler);
    compile_into(compiler, expression, to);
    return to;
}

Register compile_operand(Compiler *compiler, const Syntax *expression, const Syntax *later) {
    if (expression->kind == SYNTAX_NAME && !(later && later->assigns)) {
        Variable variable = resolve(compiler, expression);
        if (variable.kind == IN_REGISTER)
            return (Register)variable.index;
    }
    return compile_fresh(compiler, expression);
}

static bool is_small_integer(const Syntax *expression) {
    return is_constant_of(expression, TYPE_INTEGER) && expression->value.integer < UINT16_MAX;
}

static bool is_comparison(TokenKind token) {
    return token == TOKEN_EQUAL || token == TOKEN_NOT_EQUAL || token == TOKEN_LESS ||
           token == TOKEN_LESS_EQUAL || token == TOKEN_GREATER || token == TOKEN_GREATER_EQUAL;
}

/* The order is total, so `==` and `<` can stand for all six. */
static void compile_comparison(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps) {
    TokenKind token = test->token;
    bool is_equality = token == TOKEN_EQUAL || token == TOKEN_NOT_EQUAL;
    bool is_swapped = token == TOKEN_GREATER || token == TOKEN_LESS_EQUAL;
    bool flag = when == (token == TOKEN_EQUAL || token == TOKEN_LESS || token == TOKEN_GREATER);
    Register left = compile_operand(compiler, test->first, test->second);
    if (is_equality && is_constant_of(test->second, TYPE_NULL)) {
        emit_jump(compiler, jumps, OP_JUMP_NULL, left, 0)->flag = flag;
        return;
    }
    if (is_small_integer(test->second)) {
        /* n < a is the opposite of a < n + 1. */
        compiler->offset = test->offset;
        emit_jump(compiler, jumps, is_equality ? OP_JUMP_EQUAL_TO : OP_JUMP_LESS_THAN, left,
                  (int)test->second->value.integer + is_swapped)
            ->flag = flag != is_swapped;
        return;
    }
    Register right = compile_operand(compiler, test->second, NULL);
    compiler->offset = test->offset;
    emit_jump(compiler, jumps, is_equality ? OP_JUMP_EQUAL : OP_JUMP_LESS,
              is_swapped ? right : left, is_swapped ? left : right)
        ->flag = flag;
}

static void compile_logical(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps) {
    bool decides_early = test->token == TOKEN_EITHER;
    Jumps behind = NO_JUMPS;
    compile_test(compiler, test->first, decides_early, when == decides_early ? jumps : &behind);
    size_t local_count = compiler->locals.count;
    reveal_bindings(compiler, test->first, !decides_early);
    compile_test(compiler, test->second, when, jumps);
    compiler->locals.count = local_count;
    land(compiler, behind);
}

static void compile_exists(Compiler *compiler, const Syntax *designator, bool when, Jumps *jumps) {
    if (designator->kind == SYNTAX_NAME) {
        if ((look_up(compiler, designator).kind != UNKNOWN_NAME) == when)
            emit_jump(compiler, jumps, OP_JUMP, 0, 0);
        return;
    }
    Register owner = compile_operand(compiler, designator->first, designator->second);
    Register selector = designator->second ? compile_operand(compiler, designator->second, NULL)
                                           : reserve(compiler);
    if (!designator->second)
        emit_load(compiler, selector, object_value(designator->name));
    compiler->offset = designator->offset;
    emit_jump(compiler, jumps,
              designator->kind == SYNTAX_INDEX ? OP_JUMP_HAS_INDEX : OP_JUMP_HAS_KEY, owner,
              selector)
        ->flag = when;
}

void compile_test(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps) {
    Register top = compiler->top;
    if (test->kind == SYNTAX_NOT) {
        compile_test(compiler, test->first, !when, jumps);
    } else if (test->kind == SYNTAX_EXISTS) {
        compile_exists(compiler, test->first, when, jumps);
    } else if (test->kind == SYNTAX_MATCHES && !test->flag) {
        compile_match_test(compiler, test, when, jumps);
    } else if (is_logical(test)) {
        compile_logical(compiler, test, when, jumps);
    } else if (test->kind == SYNTAX_BINARY && is_comparison(test->token)) {
        compile_comparison(compiler, test, when, jumps);
    } else {
        Register value = compile_operand(compiler, test, NULL);
        compiler->offset = test->offset;
        emit_jump(compiler, jumps, OP_JUMP_TRUE, value, 0)->flag = when;
    }
    compiler->top = top;
}

static void compile_outcome(Compiler *compiler, const Syntax *test, bool outcome,
                            const Syntax *value, Register to) {
    size_t local_count = compiler->locals.count;
    reveal_bindings(compiler, test, outcome);
    compile_into(compiler, value, to);
    compiler->locals.count = local_count;
}

static void compile_choice(Compiler *compiler, const Syntax *test, const Syntax *then,
                           const Syntax *otherwise, Register to) {
    Jumps failed = NO_JUMPS, done = NO_JUMPS;
    compile_condition(compiler, test, false, &failed);
    compile_outcome(compiler, test, true, then, to);
    emit_jump(compiler, &done, OP_JUMP, 0, 0);
    land(compiler, failed);
    compile_outcome(compiler, test, false, otherwise, to);
    land(compiler, done);
}

static void compile_truth(Compiler *compiler, const Syntax *test, Register to) {
    Syntax yes = {.kind = SYNTAX_CONSTANT, .offset = test->offset, .value = boolean_value(true)};
    Syntax no = {.kind = SYNTAX_CONSTANT, .offset = test->offset, .value = boolean_value(false)};
    compile_choice(compiler, test, &yes, &no, to);
}

static void compile_two_operands(Compiler *compiler, Opcode opcode, const Syntax *expression,
                                 Register to) {
    Register left = compile_operand(compiler, expression->first, expression->second);
    Register right = compile_operand(compiler, expression->second, NULL);
    compiler->offset = expression->offset;
    emit(compiler, opcode, to, left, right)->flag =
        opcode == OP_ADD && expression->first->kind == SYNTAX_BINARY;
}

static void compile_one_operand(Compiler *compiler, Opcode opcode, const Syntax *expression,
                                int32_t c, Register to) {
    Register operand = compile_operand(compiler, expression->first, NULL);
    compiler->offset = expression->offset;
    emit(compiler, opcode, to, operand, c);
}

/* Returns false unless the operation has an instruction for this right operand. */
static bool compile_with_constant(Compiler *compiler, const Syntax *expression, Register to) {
    static const Opcode opcodes[TOKEN_KINDS] = {[TOKEN_PLUS] = OP_ADD_CONSTANT,
                                                [TOKEN_MINUS] = OP_ADD_CONSTANT,
                                                [TOKEN_STAR] = OP_MULTIPLY_CONSTANT,
                                                [TOKEN_DIV] = OP_DIVIDE_CONSTANT,
                                                [TOKEN_MOD] = OP_MODULO_CONSTANT};
    Value right = expression->second->value;
    if (!opcodes[expression->token] || !is_constant_of(expression->second, TYPE_INTEGER) ||
        right.integer <= 0 || right.integer > INT32_MAX)
        return false;
    compile_one_operand(
        compiler, opcodes[expression->token], expression,
        (int32_t)(expression->token == TOKEN_MINUS ? -right.integer : right.integer), to);
    return true;
}

static bool is_concatenation(const Syntax *expression) {
    return expression->kind == SYNTAX_BINARY && expression->token == TOKEN_AMPERSAND;
}

/* `a & b & c` appends to the result of `a & b`, which nothing else can see. `room` is a guess at
   the bytes that will follow. */
static void compile_chain(Compiler *compiler, const Syntax *chain, Register to, size_t room) {
    enum { USUAL_PIECE = 12, MOST_ROOM = 240 };
    if (!is_concatenation(chain->first)) {
        compile_two_operands(compiler, OP_CONCATENATE, chain, to);
        vector_last(&compiler->instructions).d = (uint16_t)(room < MOST_ROOM ? room : MOST_ROOM);
    } else {
        const Syntax *last = chain->second;
        bool is_text = is_constant_of(last, TYPE_STRING);
        compile_chain(compiler, chain->first, to,
                      room + (is_text ? last->value.string->length : USUAL_PIECE));
        Register piece = compile_operand(compiler, last, NULL);
        compiler->offset = chain->offset;
        emit(compiler, OP_APPEND_UPDATE, to, piece, 1);
    }
    compiler->top = to + 1;
}

static void compile_binary(Compiler *compiler, const Syntax *expression, Register to) {
    static const Opcode opcodes[TOKEN_KINDS] = {
        [TOKEN_PLUS] = OP_ADD,      [TOKEN_MINUS] = OP_SUBTRACT,
        [TOKEN_STAR] = OP_MULTIPLY, [TOKEN_DIV] = OP_DIVIDE,
        [TOKEN_MOD] = OP_MODULO,    [TOKEN_CARET] = OP_POWER,
        [TOKEN_TIMES] = OP_REPEAT,  [TOKEN_AMPERSAND] = OP_CONCATENATE,
        [TOKEN_SEARCH] = OP_SEARCH};
    TokenKind token = expression->token;
    if (is_logical(expression) || is_comparison(token)) {
        compile_truth(compiler, expression, to);
    } else if (is_concatenation(expression) && is_concatenation(expression->first)) {
        Register result = reserve(compiler);
        compile_chain(compiler, expression, result, 0);
        emit(compiler, OP_TAKE, to, result, 0);
    } else if (!compile_with_constant(compiler, expression, to)) {
        compile_two_operands(compiler, opcodes[token], expression, to);
    }
}

static void check_call(const Compiler *compiler, const Syntax *call, Variable callee) {
    const Function *function = callee.kind == IN_GLOBAL && callee.value.type == TYPE_FUNCTION
                                   ? callee.value.function
                                   : NULL;
    if (function || callee.kind == IN_METHOD)
        check_argument_count(compiler->vm, position_in(compiler, call),
                             function ? function->code : callee.code,
                             function ? function->native : NULL, syntax_count(call->second));
}

static void compile_call(Compiler *compiler, const Syntax *call, Register to) {
    Register base = to + 1 == compiler->top ? to : reserve(compiler);
    Variable callee = call->first->kind == SYNTAX_NAME ? resolve(compiler, call->first)
                                                       : (Variable){.kind = UNKNOWN_NAME};
    check_call(compiler, call, callee);
    if (callee.kind != IN_GLOBAL)
        compile_into(compiler, call->first, base);
    int count = 0;
    for (const Syntax *argument = call->second; argument; argument = argument->next, count++)
        compile_fresh(compiler, argument);
    /* For `args`, if the callee has no parameter list. */
    if (count == 0)
        reserve(compiler);
    compiler->offset = call->offset;
    const Code *code = callee.value.type == TYPE_FUNCTION ? callee.value.function->code : NULL;
    if (callee.kind == IN_GLOBAL)
        emit(compiler, code && !code->is_variadic ? OP_CALL_KNOWN : OP_CALL_CONSTANT, base, count,
             constant(compiler, callee.value));
    else
        emit(compiler, OP_CALL, base, count, 0);
    if (base != to)
        emit(compiler, OP_TAKE, to, base, 0);
}

/* A list, a dictionary, or the subtrees of a tree. */
static void compile_aggregate(Compiler *compiler, const Syntax *aggregate, Register to) {
    Register top = compiler->top;
    size_t count = syntax_count(aggregate->first);
    emit(compiler, aggregate->kind == SYNTAX_DICT ? OP_NEW_DICT : OP_NEW_LIST, to,
         count < UINT16_MAX ? (int)count : 0, 0);
    for (const Syntax *item = aggregate->first; item; item = item->next) {
        Register value =
            compile_operand(compiler, item->kind == SYNTAX_PAIR ? item->first : item, NULL);
        compiler->offset = item->offset;
        if (aggregate->kind == SYNTAX_DICT)
            emit(compiler, OP_ADD_FIELD, value, to, constant(compiler, object_value(item->name)));
        else if (aggregate->kind == SYNTAX_LIST)
            emit(compiler, OP_PUSH, to, value, 0);
        else
            emit(compiler, OP_PUSH_SUBTREE, to, value, 0)->flag =
                (item->kind == SYNTAX_BIND ? item->first : item)->kind == SYNTAX_SPLICE;
        compiler->top = top;
    }
    if (aggregate->kind == SYNTAX_TREE)
        emit(compiler, OP_NEW_TREE, to, 0, constant(compiler, object_value(aggregate->name)));
}

/* The name gets the very tree that the constructor uses, so the conversion comes first. */
static void compile_binding(Compiler *compiler, const Syntax *binding, Register to) {
    compile_into(compiler, binding->first, to);
    if (binding->first->kind != SYNTAX_SPLICE) {
        Register list = reserve(compiler), first = reserve(compiler);
        emit(compiler, OP_NEW_LIST, list, 0, 0);
        emit(compiler, OP_PUSH_SUBTREE, list, to, 0);
        emit(compiler, OP_INTEGER, first, 0, 0);
        emit(compiler, OP_GET_INDEX, to, list, first);
    }
    store_variable(compiler, resolve(compiler, binding), to);
}

static void declare_bindings_of_all(Compiler *compiler, const Syntax *list) {
    for (; list; list = list->next)
        declare_bindings(compiler, list);
}

void declare_bindings(Compiler *compiler, const Syntax *expression) {
    if (!expression->assigns || expression->kind == SYNTAX_FUNCTION ||
        expression->kind == SYNTAX_BLOCK)
        return;
    if (expression->kind == SYNTAX_BIND &&
        !find_local(compiler, expression->name, compiler->first_local)) {
        Register where = reserve(compiler);
        emit_load(compiler, where, NULL_VALUE);
        declare(compiler, expression->name, where);
        box_locals(compiler, compiler->locals.count - 1);
    }
    declare_bindings_of_all(compiler, expression->first);
    declare_bindings_of_all(compiler, expression->second);
    declare_bindings_of_all(compiler, expression->third);
}

void compile_into(Compiler *compiler, const Syntax *expression, Register to) {
    Register top = compiler->top;
    compiler->offset = expression->offset;
    switch (expression->kind) {
    case SYNTAX_CONSTANT: emit_load(compiler, to, expression->value); break;
    case SYNTAX_NAME: load_variable(compiler, resolve(compiler, expression), to); break;
    case SYNTAX_FIELD:
        compile_one_operand(compiler, OP_GET_FIELD, expression,
                            constant(compiler, object_value(expression->name)), to);
        break;
    case SYNTAX_KEY: compile_two_operands(compiler, OP_GET_KEY, expression, to); break;
    case SYNTAX_INDEX: compile_two_operands(compiler, OP_GET_INDEX, expression, to); break;
    case SYNTAX_CALL: compile_call(compiler, expression, to); break;
    case SYNTAX_LIST:
    case SYNTAX_DICT:
    case SYNTAX_TREE: compile_aggregate(compiler, expression, to); break;
    case SYNTAX_SPLICE: compile_into(compiler, expression->first, to); break;
    case SYNTAX_BIND: compile_binding(compiler, expression, to); break;
    case SYNTAX_FUNCTION: compile_closure(compiler, expression, to); break;
    case SYNTAX_NEGATE: compile_one_operand(compiler, OP_NEGATE, expression, 0, to); break;
    case SYNTAX_BINARY: compile_binary(compiler, expression, to); break;
    case SYNTAX_CONDITIONAL:
        compile_choice(compiler, expression->first, expression->second, expression->third, to);
        break;
    case SYNTAX_ASSIGN: compile_assignment(compiler, expression, to); break;
    case SYNTAX_INCREMENT: compile_increment(compiler, expression, to); break;
    case SYNTAX_MATCHES:
        (expression->flag ? compile_all_matches : compile_truth)(compiler, expression, to);
        break;
    default: compile_truth(compiler, expression, to); break; /* `!` and `exists` */
    }
    compiler->top = top;
}
