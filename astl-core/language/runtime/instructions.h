/* What the interpreter and the instructions' full forms share. */
#ifndef ASTL_RUNTIME_INSTRUCTIONS_H
#define ASTL_RUNTIME_INSTRUCTIONS_H

#include "language/runtime/vm.h"

/* The operands of the instruction `i`, as in bytecode.h. */
#define A (registers[i->a])
#define B (registers[i->b])
#define C (registers[i->c])
#define D (registers[i->d])
#define K(index) (constants[index])
#define SET_A(value) assign(vm, &A, value)
#define JUMP_ON(test) return (test) == i->flag ? i->c : 0
#define OR_JUMP(test) return (test) ? 0 : i->c

/* Runs one instruction of the top frame, whose `next` is behind it. Returns how far to jump. */
int32_t execute_in_full(AstlVm *vm, const Frame *frame, const Instruction *i);
Value make_closure(AstlVm *vm, const Frame *frame, const Code *code);

static inline void release_registers(AstlVm *vm, Value *registers, size_t count) {
    for (Value *end = registers + count; registers < end; registers++) {
        if (is_object(*registers)) {
            registers->type = TYPE_NULL;
            if (--registers->object->references == 0)
                object_destroy(vm, registers->object);
        }
    }
}

/* Each cycle holds a container made by an aggregate, a closure or a builtin, so those call this. */
static inline void collect_if_due(AstlVm *vm) {
    if (vm->heap.containers.count >= vm->heap.next_collection)
        collect_cycles(vm);
}

#endif
