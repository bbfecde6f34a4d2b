/* Trees that name values in messages. */
#ifndef ASTL_TRACK_EXPLORE_NAMES_H
#define ASTL_TRACK_EXPLORE_NAMES_H

#include "track/explore/explorer.h"

/* A value that stands for something with no address of its own, the same on every path. */
const Term *named_value(Tracker *tracker, const String *name);
bool is_named_value(const Term *term);
Tree *variable_identifier(AstlVm *vm, const AstlVariable *variable);
Tree *element_name(AstlVm *vm, Tree *array, Value index);
/* Lends `p` for `p`, and `v` for `&v`, without casts. */
Tree *pointee_name(Tree *pointer);

#endif
