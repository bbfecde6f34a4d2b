#include "cli/project/vm_setup.h"

#include <limits.h>
#include <stdlib.h>

AstlVm *open_vm(AstlHost host) {
    static const char self[] = "/proc/self/exe";
    char rules[PATH_MAX], plugin[PATH_MAX];
    host.checks_leaks = getenv("ASTL_CHECK_LEAKS") != NULL;
    if (astl_find_shipped_rules(self, rules, sizeof rules))
        host.shipped_rules = rules;
    if (astl_find_plugin(self, plugin, sizeof plugin))
        host.plugin = plugin;
    AstlVm *vm = astl_open(&host);
    if (!vm)
        (void)fputs("astl: error: out of memory\n", stderr);
    return vm;
}

bool close_vm(AstlVm *vm) {
    size_t leaked = astl_close(vm);
    if (leaked)
        (void)fprintf(stderr, "astl: the core leaked %zu bytes\n", leaked);
    return leaked == 0;
}
