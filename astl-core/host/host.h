/* What the `astl` command needs of host/ beyond astl.h. */
#ifndef ASTL_HOST_HOST_H
#define ASTL_HOST_HOST_H

#include "language/runtime/tree.h"

/* What astl_run_unit does before the machines run: links the graph, and runs the attribution rules.
 */
void prepare_unit(AstlVm *vm, Tree *root);

#endif
