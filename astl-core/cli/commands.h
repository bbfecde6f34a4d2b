/* The subcommands of `astl`. Each gets the words behind its name, and returns the exit code. */
#ifndef ASTL_COMMANDS_H
#define ASTL_COMMANDS_H

enum { EXIT_USAGE = 2 };

int command_run(int count, char **words);

#endif
