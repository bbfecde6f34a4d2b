/* Puts the outcomes of a function together into the fields of its record. */
#ifndef ASTL_TRACK_LEARN_DESCRIBE_H
#define ASTL_TRACK_LEARN_DESCRIBE_H

#include "track/explore/explorer.h"
#include "track/learn/learn.h"

/* Before the function is explored, so that its parameters always find room among the roots. */
void find_parameter_roots(Domain *domain, const AstlFunction *function);
const char *describe_summary(Tracker *tracker, const Context *context, const Draft *draft);

#endif
