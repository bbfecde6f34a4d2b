/* The steps of one function, as bytes that stand on their own. */
#ifndef ASTL_TRACK_LEARN_SKETCH_H
#define ASTL_TRACK_LEARN_SKETCH_H

#include "track/learn/learn.h"

/* `callees` has a variable for each of the function's FUNCTION_CALLEES. */
AstlFunction *read_sketch(AstlVm *vm, Bytes body, AstlVariable *const *callees, size_t count);

#endif
