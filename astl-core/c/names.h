/* What the names in written code refer to. The compiler keeps no node for the operand of `sizeof`,
 * so its names are looked up here. */
#ifndef ASTL_C_NAMES_H
#define ASTL_C_NAMES_H

#include "c/written.h"

/* The identifier that declares `name`, or NULL. */
const Tree *find_declared(const Quotes *quotes, uint16_t source, const Visible *visible,
                          const String *name);
/* Gives a written node the type and object that follow from its name or its operands. */
void derive_origin(const Quotes *quotes, Tree *node, const Visible *visible);
/* Its kind and storage are "" if the node has no object. */
AstlObjectInfo describe_object(const AstlVm *vm, const Tree *node);
/* What the type refers to, if it is a reference. `info` is filled for the result. */
AstlTypeId describe_value_type(const AstlSource *source, AstlTypeId type, AstlTypeInfo *info);

#endif
