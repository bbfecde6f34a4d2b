/* Matches a quote against code. */
#ifndef ASTL_C_MATCH_H
#define ASTL_C_MATCH_H

#include "c/load.h"
#include "c/written.h"

enum { MOST_SOLUTIONS = 10000 };

/* A list with an item for each way in which `subject` matches; NULL if there is none. An item lists
   what the holes stand for: a tree for each, or a list of trees. */
List *match_quote(Quotes *quotes, const Quote *quote, Tree *subject);

#endif
