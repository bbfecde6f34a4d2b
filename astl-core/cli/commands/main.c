/* cli/commands/: the `astl` command. This file picks a subcommand, and each of those is a file that
 * defines one Command (cli/project/command.h) with its help text.
 *
 * A subcommand reads its options and calls the other folders of cli/. No subcommand uses another.
 * Names, options and exit codes are public, and must keep working in later releases. */
#include "astl.h"
#include "cli/project/command.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* In the order of --help. Each is defined as NAME_command, in a file of its own. */
// clang-format off
#define COMMANDS(X) \
    X(init)         \
    X(check)        \
    X(learn)        \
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

#define COMMAND_ADDRESS(name) &name##_command,
static const Command *const commands[] = {COMMANDS(COMMAND_ADDRESS)};
enum { COMMAND_COUNT = sizeof commands / sizeof commands[0] };

static void print_usage(FILE *to) {
    (void)fputs("usage: astl COMMAND ...\n       astl --help | --version\n\n", to);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        (void)fprintf(to, "  astl %s %s\n      %s\n", commands[i]->name, commands[i]->operands,
                      commands[i]->summary);
    (void)fputs("\n'astl COMMAND --help' gives a command's options, with examples.\n", to);
}

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int start_command(const Command *command, int count, char **words) {
    int own = command->takes_script && count > 0 ? 1 : count;
    for (int i = 0; i < own && strcmp(words[i], "--") != 0; i++) {
        if (is_help(words[i])) {
            (void)printf("usage: astl %s %s\n\n%s\n\n%s", command->name, command->operands,
                         command->summary, command->details);
            return EXIT_SUCCESS;
        }
    }
    return command->run(count, words);
}

static int dispatch(const char *name, int count, char **words) {
    const char *names[COMMAND_COUNT];
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return start_command(commands[i], count, words);
        names[i] = commands[i]->name;
    }
    const char *nearest = astl_nearest(name, names, COMMAND_COUNT);
    if (nearest)
        (void)fprintf(stderr, "astl: error: unknown command '%s'; did you mean '%s'?\n", name,
                      nearest);
    else
        (void)fprintf(stderr, "astl: error: unknown command '%s'; see 'astl --help'\n", name);
    return EXIT_USAGE;
}

static int run(int argc, char **argv) {
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    if (is_help(argv[1])) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        (void)puts("astl " ASTL_VERSION);
        return EXIT_SUCCESS;
    }
    return dispatch(argv[1], argc - 2, argv + 2);
}

/* A command that has failed has said why. */
int main(int argc, char **argv) {
    int code = run(argc, argv);
    errno = 0;
    if (code != EXIT_SUCCESS || (fflush(stdout) == 0 && !ferror(stdout)))
        return code;
    (void)fprintf(stderr, "astl: error: cannot write to standard output: %s\n",
                  strerror(errno ? errno : EIO));
    return EXIT_TROUBLE;
}
