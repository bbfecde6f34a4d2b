/* The `astl` command: picks a subcommand. */
#include "astl.h"
#include "cli/commands.h"

#include <stdlib.h>
#include <string.h>

typedef struct Command {
    const char *name, *operands, *summary;
    int (*run)(int count, char **words);
} Command;

static const Command commands[] = {
    {"run", "SCRIPT [ARG...]", "Run the script's function 'main'.", command_run},
    {"fix", FIX_OPERANDS, "Apply the rules' rewrites to the sources.", command_fix},
    {"mutate", MUTATE_OPERANDS, "Write one mutant for each match of the rules.", command_mutate},
};
enum { COMMAND_COUNT = sizeof commands / sizeof commands[0] };

static void print_usage(FILE *to) {
    (void)fputs("usage: astl COMMAND ...\n       astl --help | --version\n\n", to);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        (void)fprintf(to, "  astl %s %s\n      %s\n", commands[i].name, commands[i].operands,
                      commands[i].summary);
}

static int dispatch(const char *name, int count, char **words) {
    const char *names[COMMAND_COUNT];
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(count, words);
        names[i] = commands[i].name;
    }
    const char *nearest = astl_nearest(name, names, COMMAND_COUNT);
    if (nearest)
        (void)fprintf(stderr, "astl: error: unknown command '%s'; did you mean '%s'?\n", name,
                      nearest);
    else
        (void)fprintf(stderr, "astl: error: unknown command '%s'; see 'astl --help'\n", name);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        (void)puts("astl " ASTL_VERSION);
        return EXIT_SUCCESS;
    }
    return dispatch(argv[1], argc - 2, argv + 2);
}
