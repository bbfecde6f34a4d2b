/* Who calls whom, by the calls whose callee is named. */
#ifndef ASTL_FLOW_CALL_GRAPH_H
#define ASTL_FLOW_CALL_GRAPH_H

#include "flow/graph.h"

typedef VECTOR(AstlFunction *) Functions;

/* All functions, callees before their callers; within a cycle, the function that the others are
   reached from comes last. */
Functions callees_first(AstlVm *vm);

#endif
