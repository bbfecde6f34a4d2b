/* What the surroundings of a node say about it, where a quote is tried on it. */
#ifndef ASTL_C_SURROUNDINGS_H
#define ASTL_C_SURROUNDINGS_H

#include "c/written.h"

bool holds_condition(const Tree *node, size_t position);
/* Whether the node that rules are running on is tested for not being zero. */
bool is_condition(const AstlVm *vm, const Tree *node);
/* Whether a quote may match the node as a whole. */
bool is_code(Quotes *quotes, const Tree *node);

#endif
