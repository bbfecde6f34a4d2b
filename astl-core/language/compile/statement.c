/* Statements, blocks and functions. */
#include "base/files.h"
#include "language/compile/compiler.h"

static void compile_variable(Compiler *compiler, const Syntax *declaration) {
    const Syntax *value = declaration->first;
    /* A function may call itself through its variable, which therefore comes first. */
    bool is_function = value && value->kind == SYNTAX_FUNCTION;
    Register where = reserve(compiler);
    if (value && !is_function)
        compile_into(compiler, value, where);
    else
        emit_load(compiler, where, NULL_VALUE);
    check_declaration(compiler, declaration);
    declare(compiler, declaration->name, where);
    box_locals(compiler, compiler->locals.count - 1);
    if (is_function) {
        store_variable(compiler, resolve(compiler, declaration), compile_fresh(compiler, value));
        compiler->top--;
    }
}

static void compile_delete(Compiler *compiler, const Syntax *entry) {
    Syntax field = {
        .kind = SYNTAX_CONSTANT, .offset = entry->offset, .value = object_value(entry->name)};
    Register owner = compile_operand(compiler, entry->first, entry->second);
    Register key = compile_operand(compiler, entry->second ? entry->second : &field, NULL);
    compiler->offset = entry->offset;
    emit(compiler, OP_DELETE_KEY, owner, key, 0);
}

/* `break` and `continue` are ordinary names to a program that declares them. */
static bool is_loop_jump(Compiler *compiler, const Syntax *statement) {
    return statement->kind == SYNTAX_NAME &&
           (statement->name == symbol(compiler->vm, "break") ||
            statement->name == symbol(compiler->vm, "continue")) &&
           look_up(compiler, statement).kind == UNKNOWN_NAME;
}

static bool ends_in_jump(Compiler *compiler, const Syntax *block) {
    const Syntax *last = block->first;
    while (last && last->next)
        last = last->next;
    return last && (last->kind == SYNTAX_RETURN || is_loop_jump(compiler, last));
}

/* Returns whether it leaves names behind, as `if (!(a matches b)) { return; }` does. */
static bool compile_if(Compiler *compiler, const Syntax *branches) {
    Jumps done = NO_JUMPS;
    size_t outer_count = compiler->locals.count;
    for (const Syntax *branch = branches; branch; branch = branch->next) {
        Jumps failed = NO_JUMPS;
        size_t local_count = compiler->locals.count;
        if (branch->first) {
            compile_condition(compiler, branch->first, false, &failed);
            reveal_bindings(compiler, branch->first, true);
        }
        compile_block(compiler, branch->second);
        compiler->locals.count = local_count;
        if (branch->next)
            emit_jump(compiler, &done, OP_JUMP, 0, 0);
        land(compiler, failed);
        if (branch->first)
            reveal_bindings(compiler, branch->first, false);
    }
    land(compiler, done);
    if (compiler->locals.count > outer_count && branches && !branches->next &&
        ends_in_jump(compiler, branches->second))
        return true;
    compiler->locals.count = outer_count;
    return false;
}

/* Returns the jumps of its `break`s. */
static Jumps compile_loop_body(Compiler *compiler, const Syntax *block) {
    Loop loop = {NO_JUMPS, NO_JUMPS}, *outer = compiler->loop;
    compiler->loop = &loop;
    compile_block(compiler, block);
    compiler->loop = outer;
    land(compiler, loop.continues);
    if (loop.continues != NO_JUMPS)
        clear_unused(compiler);
    return loop.breaks;
}

static void compile_loop_jump(Compiler *compiler, const Syntax *word) {
    Loop *loop = compiler->loop;
    if (!loop)
        fail_in_file(compiler, word->offset, "'%s' is valid only in a loop", word->name->bytes);
    bool is_break = word->name == symbol(compiler->vm, "break");
    emit_jump(compiler, is_break ? &loop->breaks : &loop->continues, OP_JUMP, 0, 0);
}

/* The test comes first, since the body needs the names that it binds. */
static void compile_matching_while(Compiler *compiler, const Syntax *loop) {
    Jumps done = NO_JUMPS, again = NO_JUMPS;
    size_t local_count = compiler->locals.count;
    int32_t test = next_address(compiler);
    compile_condition(compiler, loop->first, false, &done);
    reveal_bindings(compiler, loop->first, true);
    Jumps breaks = compile_loop_body(compiler, loop->second);
    compiler->locals.count = local_count;
    emit_jump(compiler, &again, OP_JUMP, 0, 0);
    land_at(compiler, again, test);
    land(compiler, done);
    land(compiler, breaks);
}

/* Loops have their test at the bottom, which saves a jump in each round. */
static void compile_while(Compiler *compiler, const Syntax *loop) {
    Jumps enter = NO_JUMPS, again = NO_JUMPS;
    emit_jump(compiler, &enter, OP_JUMP, 0, 0);
    int32_t body = next_address(compiler);
    Jumps breaks = compile_loop_body(compiler, loop->second);
    land(compiler, enter);
    compile_test(compiler, loop->first, true, &again);
    land_at(compiler, again, body);
    land(compiler, breaks);
}

static int declare_all(Compiler *compiler, const Syntax *names) {
    int count = 0;
    for (const Syntax *name = names; name; name = name->next, count++) {
        if (find_local(compiler, name->name, compiler->first_local))
            fail_in_file(compiler, name->offset, "'%s' is already declared in this list",
                         name->name->bytes);
        declare(compiler, name->name, reserve(compiler));
    }
    return count;
}

static void compile_foreach(Compiler *compiler, const Syntax *loop) {
    Jumps enter = NO_JUMPS, again = NO_JUMPS;
    Register state = compile_fresh(compiler, loop->second);
    reserve(compiler);
    Scope scope = open_scope(compiler, loop->third->offset);
    int count = declare_all(compiler, loop->first);
    compiler->offset = loop->second->offset;
    emit(compiler, count == 1 ? OP_BEGIN_ITEMS : OP_BEGIN_ENTRIES, state, 0, 0);
    emit_jump(compiler, &enter, OP_JUMP, 0, 0);
    int32_t body = next_address(compiler);
    box_locals(compiler, compiler->first_local);
    Jumps breaks = compile_loop_body(compiler, loop->third);
    close_scope(compiler, scope);
    land(compiler, enter);
    emit_jump(compiler, &again, OP_NEXT, state, count);
    land_at(compiler, again, body);
    land(compiler, breaks);
}

static void compile_return(Compiler *compiler, const Syntax *statement) {
    if (!compiler->is_function)
        fail_in_file(compiler, statement->offset, "'return' is valid only in a function");
    Register value = statement->first ? compile_operand(compiler, statement->first, NULL) : 0;
    emit(compiler, OP_RETURN, value, 0, 0)->flag = !statement->first;
}

static void compile_statement(Compiler *compiler, const Syntax *statement) {
    declare_bindings(compiler, statement);
    Register top = compiler->top, used_before = compiler->used_top;
    compiler->used_top = top;
    compiler->offset = statement->offset;
    switch (statement->kind) {
    case SYNTAX_VAR:
        compile_variable(compiler, statement);
        top++;
        break;
    case SYNTAX_DELETE: compile_delete(compiler, statement->first); break;
    case SYNTAX_IF:
        if (compile_if(compiler, statement->first))
            top = compiler->top;
        break;
    case SYNTAX_WHILE:
        (has_match(statement->first) ? compile_matching_while : compile_while)(compiler, statement);
        break;
    case SYNTAX_FOREACH: compile_foreach(compiler, statement); break;
    case SYNTAX_RETURN: compile_return(compiler, statement); break;
    case SYNTAX_ASSIGN: compile_assignment(compiler, statement, NO_RESULT); break;
    case SYNTAX_INCREMENT: compile_increment(compiler, statement, NO_RESULT); break;
    default:
        if (is_loop_jump(compiler, statement))
            compile_loop_jump(compiler, statement);
        else
            compile_fresh(compiler, statement);
        break;
    }
    compiler->top = top;
    clear_unused(compiler);
    compiler->used_top = max_size(compiler->used_top, used_before);
}

void compile_statements(Compiler *compiler, const Syntax *block) {
    for (const Syntax *statement = block->first; statement; statement = statement->next)
        compile_statement(compiler, statement);
}

void compile_block(Compiler *compiler, const Syntax *block) {
    Scope scope = open_scope(compiler, block->offset);
    clear_unused(compiler);
    compile_statements(compiler, block);
    close_scope(compiler, scope);
    clear_unused(compiler);
}

Code *declare_function(AstlVm *vm, const Syntax *function) {
    Code *code = ARENA_NEW(vm, lasting_arena(vm), Code);
    code->title =
        function->name ? formatted(vm, "'%s'", function->name->bytes) : "an anonymous function";
    code->is_variadic = function->flag;
    code->parameter_count = code->is_variadic ? 1 : (uint16_t)syntax_count(function->first);
    return code;
}

static void compile_body(Compiler *compiler, const Syntax *function, Code *code) {
    compiler->is_function = true;
    if (code->is_variadic)
        declare(compiler, symbol(compiler->vm, "args"), reserve(compiler));
    else
        declare_all(compiler, function->first);
    box_locals(compiler, 0);
    compile_block(compiler, function->second);
    compiler_close(compiler, code, code->title, code->parameter_count);
    code->is_variadic = function->flag;
}

void compile_function(Globals *globals, const RuleFile *file, const ScopeNames *names,
                      const Syntax *function, Code *code) {
    Compiler compiler = compiler_open(globals, file, names, function->second);
    compile_body(&compiler, function, code);
}

void emit_closure(Compiler *compiler, const Code *code, Register to) {
    vector_push(compiler->vm, &compiler->nested, code);
    emit(compiler, OP_CLOSURE, to, 0, (int32_t)compiler->nested.count - 1);
}

void compile_closure(Compiler *compiler, const Syntax *function, Register to) {
    AstlVm *vm = compiler->vm;
    Code *code = declare_function(vm, function);
    Compiler inner =
        compiler_open(compiler->globals, compiler->file, compiler->scope_names, function->second);
    inner.outer = compiler;
    compile_body(&inner, function, code);
    emit_closure(compiler, code, to);
}

const Code *compile_initializer(Globals *globals, const RuleFile *file, const ScopeNames *names,
                                const Syntax *expression, const char *title) {
    Code *code = ARENA_NEW(globals->vm, lasting_arena(globals->vm), Code);
    Compiler compiler = compiler_open(globals, file, names, expression);
    declare_bindings(&compiler, expression);
    emit(&compiler, OP_RETURN, compile_fresh(&compiler, expression), 0, 0);
    compiler_close(&compiler, code, title, 0);
    return code;
}
