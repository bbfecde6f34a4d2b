/* The implicit conversions of the report's section 2.12. */
#ifndef ASTL_RUNTIME_CONVERT_H
#define ASTL_RUNTIME_CONVERT_H

#include "base/memory.h"
#include "language/runtime/value.h"

String *to_string(AstlVm *vm, Value value);
/* An interned string. Fails for null. */
String *to_key(AstlVm *vm, Value value);
Value to_integer(AstlVm *vm, Value value);
/* The nearest integer that fits a machine word. */
int64_t to_word(AstlVm *vm, Value value);
bool to_boolean(AstlVm *vm, Value value);
List *to_list(AstlVm *vm, Value value);
Dict *to_dict(AstlVm *vm, Value value);
Tree *to_tree(AstlVm *vm, Value value);

/* Appends the value as a string. Fails if the buffer would outgrow the longest string. */
void buffer_add_value(AstlVm *vm, Buffer *buffer, Value value);
/* Appends what println prints: each value as a string, and a list's elements one by one. */
void buffer_add_values(AstlVm *vm, Buffer *buffer, const Value *values, size_t count);

#endif
