/* Types in quotes. Qualifiers that a quote leaves out do not matter, and a typedef also matches the
 * type that it names. */
#ifndef ASTL_C_MATCH_TYPES_H
#define ASTL_C_MATCH_TYPES_H

#include "c/written.h"

/* `pattern` is a "type_name". If it has a hole, `*rest` gets the type that the hole stands for. */
bool has_type(Quotes *quotes, const Tree *pattern, const AstlSource *source, AstlTypeId type,
              Tree **rest);
/* The same for a type that is written in the code, or for the name of one. */
bool names_same_type(Quotes *quotes, const Tree *pattern, const Tree *name, Tree **rest);
/* Whether the declared object has the storage class that the pattern has, if any. */
bool has_storage(const Quotes *quotes, const Tree *pattern, const Tree *identifier);

#endif
