/* Instructions, constants, jumps and registers of the Code being built. */
#include "language/compile/compiler.h"

#include "language/runtime/limits.h"

Compiler compiler_open(Globals *globals, const RuleFile *file, const ScopeNames *names,
                       const Syntax *body) {
    Compiler compiler = {.vm = globals->vm,
                         .globals = globals,
                         .file = file,
                         .scope_names = names,
                         .offset = body->offset};
    find_captured_names(&compiler, body);
    return compiler;
}

#define KEEP(vm, vector) \
    arena_copy(vm, lasting_arena(vm), (vector).items, (vector).count * sizeof *(vector).items)

void compiler_close(Compiler *compiler, Code *code, const char *title, uint16_t parameter_count) {
    AstlVm *vm = compiler->vm;
    emit(compiler, OP_RETURN, 0, 0, 0)->flag = true;
    *code = (Code){.instructions = KEEP(vm, compiler->instructions),
                   .offsets = KEEP(vm, compiler->offsets),
                   .constants = KEEP(vm, compiler->constants),
                   .nested = KEEP(vm, compiler->nested),
                   .captures = KEEP(vm, compiler->captures),
                   .file = compiler->file,
                   .title = title,
                   .capture_count = (uint16_t)compiler->captures.count,
                   .parameter_count = parameter_count,
                   .register_count = compiler->register_count};
    vector_free(vm, &compiler->instructions);
    vector_free(vm, &compiler->offsets);
    vector_free(vm, &compiler->constants);
    vector_free(vm, &compiler->nested);
    vector_free(vm, &compiler->captures);
    vector_free(vm, &compiler->locals);
    vector_free(vm, &compiler->slots);
    map_free(vm, &compiler->captured_names);
}

Position position_in(const Compiler *compiler, const Syntax *syntax) {
    return (Position){compiler->file, syntax->offset};
}

Instruction *emit(Compiler *compiler, Opcode opcode, int a, int b, int32_t c) {
    vector_push(compiler->vm, &compiler->offsets, compiler->offset);
    vector_push(compiler->vm, &compiler->instructions,
                (Instruction){.opcode = opcode, .a = (uint16_t)a, .b = (uint16_t)b, .c = c});
    return &vector_last(&compiler->instructions);
}

int32_t constant(Compiler *compiler, Value value) {
    vector_push(compiler->vm, &compiler->constants, value);
    return (int32_t)compiler->constants.count - 1;
}

uint16_t short_constant(Compiler *compiler, Value value) {
    if (compiler->constants.count > UINT16_MAX)
        fail_in_file(compiler, compiler->offset,
                     "this rule has more than the limit of %d constants", UINT16_MAX);
    return (uint16_t)constant(compiler, value);
}

void emit_load(Compiler *compiler, Register to, Value value) {
    if (value.type == TYPE_INTEGER && value.integer >= INT32_MIN && value.integer <= INT32_MAX)
        emit(compiler, OP_INTEGER, to, 0, (int32_t)value.integer);
    else
        emit(compiler, OP_LOAD, to, 0, constant(compiler, value));
}

int32_t next_address(const Compiler *compiler) {
    return (int32_t)compiler->instructions.count;
}

Instruction *emit_jump(Compiler *compiler, Jumps *jumps, Opcode opcode, int a, int b) {
    Jumps earlier = *jumps;
    *jumps = next_address(compiler);
    return emit(compiler, opcode, a, b, earlier);
}

void land_at(Compiler *compiler, Jumps jumps, int32_t address) {
    while (jumps != NO_JUMPS) {
        Instruction *jump = &compiler->instructions.items[jumps];
        Jumps earlier = jump->c;
        jump->c = address - jumps - 1;
        jumps = earlier;
    }
}

void land(Compiler *compiler, Jumps jumps) {
    land_at(compiler, jumps, next_address(compiler));
}

void emit_trace(Compiler *compiler, TraceKind kind, Position position, Register subject) {
    if (compiler->traced)
        emit(compiler, OP_TRACE, subject, 0,
             trace_add_step(compiler->vm, compiler->traced, kind, position, compiler->progress++));
}

Register reserve(Compiler *compiler) {
    if (compiler->top >= MAX_REGISTERS)
        fail_in_file(compiler, compiler->offset,
                     "this needs more than the limit of %d variables and arguments", MAX_REGISTERS);
    Register reserved = compiler->top++;
    compiler->register_count = max_size(compiler->register_count, compiler->top);
    compiler->used_top = max_size(compiler->used_top, compiler->top);
    return reserved;
}

/* Only a stream shows when its last reference goes, so other programs are spared the work. */
void clear_unused(Compiler *compiler) {
    if (compiler->vm->program.mentions_open && compiler->used_top > compiler->top)
        emit(compiler, OP_CLEAR, compiler->top, compiler->used_top - compiler->top, 0);
}
