#include "system/sandbox.h"

#include "runtime/vm.h"

void astl_set_sandbox(AstlVm *vm) {
    vm->host.is_sandboxed = true;
    vm->host.input = NULL;
}

void reach_outside(AstlVm *vm, const char *builtin) {
    if (vm->host.is_sandboxed)
        fail(vm, "'%s' is not available in the sandbox", builtin);
    vm->findings.record.reaches_outside = true;
}
