/* `astl run SCRIPT [ARG...]`: free-standing execution. */
#include "cli/project/command.h"
#include "cli/project/vm_setup.h"

#include <stdlib.h>
#include <string.h>

static int exit_code_of(const AstlVm *vm, AstlStatus status) {
    if (status == ASTL_EXITED)
        return astl_exit_code(vm);
    (void)fflush(stdout);
    astl_print_error(vm, stderr);
    return status == ASTL_FAILED || astl_error_findings(vm) > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int run(int count, char **words) {
    bool is_sandboxed = count > 0 && strcmp(words[0], "--sandbox") == 0;
    count -= is_sandboxed, words += is_sandboxed;
    if (count == 0) {
        (void)fputs("usage: astl run [--sandbox] SCRIPT [ARG...]\n", stderr);
        return EXIT_USAGE;
    }
    AstlVm *vm = open_vm((AstlHost){.input = stdin, .output = stdout});
    if (!vm)
        return EXIT_FAILURE;
    if (is_sandboxed)
        astl_set_sandbox(vm);
    const char *const *arguments = (const char *const *)words;
    astl_load(vm, arguments, 1);
    int code = exit_code_of(vm, astl_run_script(vm, arguments + 1, (size_t)count - 1));
    return close_vm(vm) ? code : EXIT_FAILURE;
}

const Command run_command = {
    .name = "run",
    .operands = "[--sandbox] SCRIPT [ARG...]",
    .summary = "Run the script's function 'main'.",
    .details = "Options:\n" SANDBOX_HELP "\n"
               "Examples:\n"
               "  astl run count-calls.ast src/*.c\n",
    .run = run,
    .takes_script = true,
};
