/* What only the compiler knows, as dictionaries. Each is made when first asked for, and then
 * shared, so types and objects compare with `==`. */
#ifndef ASTL_FACTS_H
#define ASTL_FACTS_H

#include "language/tree/source_text.h"

/* For C code. The kind is "other" if the tree is NULL or has no type. */
AstlTypeInfo tree_type(AstlVm *vm, const Tree *tree);

/* Both lend their result, which is NULL for the id 0. */
Dict *type_facts(const AstlSource *source, AstlTypeId type);
Dict *object_facts(const AstlSource *source, AstlObjectId object);
/* The members of a type that came from type_facts, or NULL for any other dictionary. Lent. */
List *member_facts(AstlVm *vm, const Dict *type);

#endif
