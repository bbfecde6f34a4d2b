/* Machines as the command opens them. Both functions print what goes wrong. */
#ifndef ASTL_CLI_PROJECT_VM_SETUP_H
#define ASTL_CLI_PROJECT_VM_SETUP_H

#include "astl.h"

/* With the shipped rules and the plugin that belong to this program. NULL if there is no memory. */
AstlVm *open_vm(AstlHost host);

/* Returns false if ASTL_CHECK_LEAKS is set and the core has leaked. */
bool close_vm(AstlVm *vm);

#endif
