/* Finds what a unit stores in function pointers. */
#ifndef ASTL_TRACK_LEARN_STORES_H
#define ASTL_TRACK_LEARN_STORES_H

#include "track/learn/callees.h"

/* Adds a STORE_LINE for each. A parameter counts as a pointer too, named `*FUNCTION#N`, so that a
   function that is passed to a setter arrives where the setter stores it. */
void list_stores(Survey *survey, Buffer *index);

#endif
