#include "language/runtime/sandbox.h"

#include "base/files.h"
#include "language/runtime/vm.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

void astl_set_sandbox(AstlVm *vm) {
    vm->host.is_sandboxed = true;
    vm->host.input = NULL;
}

void reach_outside(AstlVm *vm, const char *builtin) {
    if (vm->host.is_sandboxed)
        fail(vm, "'%s' is not available in the sandbox", builtin);
    vm->has_reached_outside = true;
}

bool has_rule_suffix(const char *name) {
    return suffix_of(name) > name && strcmp(suffix_of(name), ".ast") == 0;
}

void admit_directory(AstlVm *vm, const char *directory, size_t length) {
    vector_push(vm, &vm->program.admitted, interned_text(vm, directory, length));
}

static bool lies_below(const char *directory, const char *real_file) {
    char real[PATH_MAX];
    return directory && realpath(directory, real) && path_below(real, real_file);
}

static bool is_admitted(const AstlVm *vm, const char *real) {
    for (size_t i = 0; i < vm->program.admitted.count; i++)
        if (lies_below(vm->program.admitted.items[i], real))
            return true;
    return lies_below(".", real) || lies_below(vm->host.shipped_rules, real);
}

bool may_load_rules(AstlVm *vm, const char *path, const struct stat *status, bool is_import) {
    /* A file without a device is in a parcel, which holds only what its sender could read. */
    if (!vm->host.is_sandboxed || status->st_dev == 0 || (!is_import && !has_rule_suffix(path)))
        return true;
    char real[PATH_MAX];
    return S_ISREG(status->st_mode) && realpath(path, real) && has_rule_suffix(real) &&
           (!is_import || is_admitted(vm, real));
}
