/* What only the compiler knows, as dictionaries. Each is made when first asked for, and then
 * shared, so types and objects compare with `==`. */
#ifndef ASTL_RUNTIME_REFLECTION_H
#define ASTL_RUNTIME_REFLECTION_H

#include "language/runtime/source_text.h"

/* For C code. The kind is "other" if the tree is NULL or has no type. */
AstlTypeInfo tree_type(AstlVm *vm, const Tree *tree);

/* Both lend their result, which is NULL for the id 0. */
Dict *reflect_type(const AstlSource *source, AstlTypeId type);
Dict *reflect_object(const AstlSource *source, AstlObjectId object);
/* The members of a type that came from reflect_type, or NULL for any other dictionary. Lent. */
List *reflect_members(AstlVm *vm, const Dict *type);

#endif
