/* Functions, and calling them from C. */
#ifndef ASTL_RUNTIME_FUNCTION_H
#define ASTL_RUNTIME_FUNCTION_H

#include "language/runtime/bytecode.h"
#include "language/runtime/error.h"
#include "language/runtime/heap.h"

typedef struct Arguments {
    const Value *values;
    size_t count;
    const Function *callee;
} Arguments;

enum { ANY_NUMBER = 0xFFFF };

/* A function written in C. */
typedef struct Native {
    const char *name;
    Value (*run)(AstlVm *vm, Arguments arguments);
    uint16_t fewest, most; /* arguments */
} Native;

struct Cell {
    Object header;
    Value value;
};

struct Function {
    Object header;
    uint32_t cell_count;
    const Code *code; /* NULL for a native */
    const Native *native;
    const void *data;   /* for the native */
    Instance *instance; /* whose variables the code sees, or NULL */
    Cell *cells[];
};

/* The caller fills in the cells. */
Function *function_new(AstlVm *vm, const Code *code, Instance *instance);
Function *native_new(AstlVm *vm, const Native *native, const void *data);
/* Takes `value`. */
Cell *cell_new(AstlVm *vm, Value value);

/* Fails unless `code`, or else `native`, takes `count` arguments: at `call` if that is a place. */
void check_argument_count(AstlVm *vm, Position call, const Code *code, const Native *native,
                          size_t count);
Value call_function(AstlVm *vm, Function *function, const Value *arguments, size_t count);
/* Calls a function without a parameter list, with `args` bound to null. */
Value call_implicitly(AstlVm *vm, Function *function);
/* Runs code that captures nothing. `arguments` has one for each parameter. */
Value run_code(AstlVm *vm, const Code *code, Instance *instance, const Value *arguments);

/* Lends argument `index`, and fails unless it has that type. */
Value argument_of_type(AstlVm *vm, Arguments arguments, size_t index, Type type);

void function_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void function_free(AstlVm *vm, void *object);
void cell_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void cell_free(AstlVm *vm, void *object);

#endif
