/* Runs state machines over the flow graph. */
#ifndef ASTL_FLOW_TRAVERSAL_H
#define ASTL_FLOW_TRAVERSAL_H

#include "language/runtime/value.h"

/* Runs every machine from `graph.root`, if there is one. */
void run_machines(AstlVm *vm, Tree *root);

#endif
