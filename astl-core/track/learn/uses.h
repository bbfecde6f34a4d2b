/* How a function uses the results of callees that the unit lacks. From these counts, `astl learn`
 * infers which functions of a library are pairs. */
#ifndef ASTL_TRACK_LEARN_USES_H
#define ASTL_TRACK_LEARN_USES_H

#include "track/learn/callees.h"

/* Adds an ARGUMENT_LINE for each local pointer that is passed to such a callee, and a RESULT_LINE
   for each of their results that the function neither stores nor returns. */
void list_uses(Survey *survey, const AstlFunction *function, Buffer *index);

#endif
