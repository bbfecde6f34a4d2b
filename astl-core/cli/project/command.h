/* The subcommands of `astl`. */
#ifndef ASTL_CLI_PROJECT_COMMAND_H
#define ASTL_CLI_PROJECT_COMMAND_H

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

#endif
