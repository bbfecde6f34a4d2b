/* The subcommands of `astl`. Each gets the words behind its name, and returns the exit code. */
#ifndef ASTL_COMMANDS_H
#define ASTL_COMMANDS_H

enum { EXIT_USAGE = 2, EXIT_TROUBLE = 2 };

#define INPUT_OPERANDS "--rules LIST (-p BUILD_DIR | FILE... [-- FLAGS])"
#define FIX_OPERANDS "[--dry-run] " INPUT_OPERANDS
#define MUTATE_OPERANDS "--out DIR " INPUT_OPERANDS

int command_run(int count, char **words);
int command_fix(int count, char **words);
int command_mutate(int count, char **words);

#endif
