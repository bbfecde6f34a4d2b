/* `astl launch`: runs a compile under ccache, and writes the result files that a hit would lose. */
#include "cli/commands.h"
#include "cli/machine.h"
#include "report/relay.h"
#include "runtime/vm.h"
#include "system/files.h"
#include "system/process.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_NOT_RUN = 127, EXIT_SIGNAL = 128 };

static const char SARIF_FLAG[] = "-fplugin-arg-astl-sarif=";

typedef struct Results {
    const char *path; /* as the flag has it */
    Relayed last;
} Results;

typedef VECTOR(Results) ResultsList;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static _Noreturn void execute(Words *command) {
    execvp(command->items[0], (char *const *)command->items);
    (void)fprintf(stderr, "astl: error: cannot run '%s': %s\n", command->items[0], strerror(errno));
    _exit(EXIT_NOT_RUN);
}

/* A result file names its directory and its object, which ccache leaves out of its hash. The key
   puts them in. GCC sees a pipe, so it must be told of a terminal. */
static void add_flags(AstlVm *vm, Words *command) {
    const char *here = real_path(vm, "."), *terminal = getenv("TERM");
    uint64_t key = digest(FIRST_DIGEST, here, strlen(here) + 1);
    bool wants_colour = isatty(STDERR_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    for (size_t i = 0; i < command->count; i++) {
        key = digest(key, command->items[i], strlen(command->items[i]) + 1);
        wants_colour = wants_colour && !strstr(command->items[i], "diagnostics-color");
    }
    vector_push(vm, command, formatted(vm, "-fplugin-arg-astl-relay=%016" PRIx64, key));
    if (wants_colour)
        vector_push(vm, command, "-fdiagnostics-color=always");
}

/* Returns the command's standard error. */
static FILE *start_command(AstlVm *vm, Words *command, pid_t *child) {
    int ends[2];
    if (pipe(ends) != 0 || (*child = fork()) < 0)
        fail(vm, "cannot run '%s': %s", command->items[0], strerror(errno));
    if (*child == 0) {
        dup2(ends[1], STDERR_FILENO);
        close(ends[0]);
        close(ends[1]);
        execute(command);
    }
    close(ends[1]);
    FILE *errors = fdopen(ends[0], "r");
    if (!errors)
        fail(vm, "out of memory");
    return errors;
}

/* The plugin's line comes after any that a rule or the source could make GCC print. */
static void filter(AstlVm *vm, FILE *errors, ResultsList *results) {
    char *line = NULL;
    size_t room = 0;
    for (ssize_t length; (length = getline(&line, &room, errors)) > 0;) {
        Relayed relayed;
        if (read_relayed(vm, line, &relayed) && relayed.index < results->count) {
            results->items[relayed.index].last = relayed;
            length = relayed.start - line;
        }
        (void)fwrite(line, 1, (size_t)length, stderr);
    }
    free(line);
}

static void write_results(AstlVm *vm, const Results *results) {
    const char *path = results->path, *contents = results->last.contents;
    if (!*base_name(path) || is_directory(path)) {
        make_directories(vm, path);
        path = path_from(vm, path, results->last.name);
    }
    write_whole_file(vm, path, &(Bytes){contents, strlen(contents)}, 1);
}

static int launch(AstlVm *vm, int count, char **words) {
    Words command = {0};
    ResultsList results = {0};
    if (count == 0 || words[0][0] == '-')
        fail(vm, "'astl launch' needs a command, such as 'ccache gcc -c file.c'");
    add_words(vm, &command, (const char *const *)words, (size_t)count);
    for (int i = 0; i < count; i++)
        if (starts_with(words[i], SARIF_FLAG))
            vector_push(vm, &results, (Results){.path = words[i] + strlen(SARIF_FLAG)});
    if (results.count)
        add_flags(vm, &command);
    vector_push(vm, &command, NULL);
    if (!results.count)
        execute(&command);
    pid_t child;
    int status;
    FILE *errors = start_command(vm, &command, &child);
    filter(vm, errors, &results);
    (void)fclose(errors);
    if (waitpid(child, &status, 0) < 0)
        fail(vm, "cannot wait for '%s': %s", words[0], strerror(errno));
    /* A compile that failed is never from the cache, and has written its own results. */
    for (size_t i = 0; status == 0 && i < results.count; i++)
        if (results.items[i].last.contents)
            write_results(vm, &results.items[i]);
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNAL + WTERMSIG(status);
}

static int guard_launch(AstlVm *vm, int count, char **words) {
    GUARD(vm, EXIT_TROUBLE);
    return launch(vm, count, words);
}

static int start(int count, char **words) {
    AstlVm *vm = open_machine((AstlHost){0});
    if (!vm)
        return EXIT_TROUBLE;
    int code = guard_launch(vm, count, words);
    astl_print_error(vm, stderr);
    astl_close(vm);
    return code;
}

const Command launch_command = {
    .name = "launch",
    .operands = "ccache COMPILER [FLAG...]",
    .summary = "Run a compile under ccache, so that a cache hit leaves its SARIF too.",
    .details = "Without this, ccache stores no compile that writes SARIF. The exit code is the\n"
               "compiler's.\n"
               "\n"
               "Examples:\n"
               "  make CC='astl launch ccache gcc' CFLAGS=\"$(astl flags --sarif results)\"\n",
    .run = start,
    .takes_script = true,
};
