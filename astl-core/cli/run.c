/* `astl run SCRIPT [ARG...]`: free-standing execution. */
#include "astl.h"
#include "cli/commands.h"
#include "cli/machine.h"

#include <stdlib.h>

static int exit_code_of(const AstlVm *vm, AstlStatus status) {
    if (status == ASTL_EXITED)
        return astl_exit_code(vm);
    (void)fflush(stdout);
    astl_print_error(vm, stderr);
    return status == ASTL_FAILED || astl_error_findings(vm) > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int command_run(int count, char **words) {
    if (count == 0) {
        (void)fputs("usage: astl run SCRIPT [ARG...]\n", stderr);
        return EXIT_USAGE;
    }
    AstlVm *vm = open_machine((AstlHost){.input = stdin, .output = stdout});
    if (!vm)
        return EXIT_FAILURE;
    const char *const *arguments = (const char *const *)words;
    astl_load(vm, arguments, 1);
    int code = exit_code_of(vm, astl_run_script(vm, arguments + 1, (size_t)count - 1));
    return close_machine(vm) ? code : EXIT_FAILURE;
}
