/* The subcommands of `astl`. */
#ifndef ASTL_COMMANDS_H
#define ASTL_COMMANDS_H

#include <stdbool.h>

enum { EXIT_USAGE = 2, EXIT_TROUBLE = 2 };

typedef struct Command {
    const char *name, *operands, *summary;
    const char *details; /* the rest of its --help: options and examples, in whole lines */
    /* Gets the words behind the name, and returns the exit code. */
    int (*run)(int count, char **words);
    bool takes_script; /* words behind the first are the script's, --help included */
} Command;

#define SANDBOX_HELP \
    "  --sandbox              Keep rules from files, programs and the environment\n"

/* In the order of --help. Each is defined as NAME_command, in a file of its own. */
// clang-format off
#define COMMANDS(X) \
    X(check)        \
    X(gate)         \
    X(grep)         \
    X(fix)          \
    X(flags)        \
    X(launch)       \
    X(mutate)       \
    X(test)         \
    X(dump)         \
    X(list)         \
    X(run)
// clang-format on

#define DECLARE_COMMAND(name) extern const Command name##_command;
COMMANDS(DECLARE_COMMAND)

#endif
