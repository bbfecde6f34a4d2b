/* The operators of the report's chapter 3, on any operands. The interpreter has its own short
 * cuts for machine integers. */
#ifndef ASTL_RUNTIME_OPERATORS_H
#define ASTL_RUNTIME_OPERATORS_H

#include "language/runtime/integer.h"

Value apply_arithmetic(AstlVm *vm, Arithmetic operation, Value left, Value right);
/* A string gets room for `spare` more bytes. */
Value concatenate(AstlVm *vm, Value left, Value right, size_t spare);
Value repeat(AstlVm *vm, Value text, Value times);
bool values_equal(AstlVm *vm, Value left, Value right);
int values_compare(AstlVm *vm, Value left, Value right);

/* `+=`, `-=` and `&=`. `holders` is the number of references to `old` that the result replaces:
   if there are no more, nobody can tell that it is changed in place. */
Value update_arithmetic(AstlVm *vm, Arithmetic operation, Value old, Value right, uint32_t holders);
void append_to(AstlVm *vm, Value *old, Value right, uint32_t holders);

/* Selectors. Keys are interned. The setters take `value`. */
Value get_key(AstlVm *vm, Value owner, String *key);
bool has_key(AstlVm *vm, Value owner, String *key);
void set_key(AstlVm *vm, Value owner, String *key, Value value);
void delete_key(AstlVm *vm, Value owner, String *key);
Value get_index(AstlVm *vm, Value owner, Value index);
bool has_index(AstlVm *vm, Value owner, Value index);
void set_index(AstlVm *vm, Value owner, Value index, Value value);

#endif
