/* `astl launch`: tells ccache or Icecream what a compile reads besides the preprocessed source. */
#include "base/launch.h"
#include "base/relay.h"
#include "cli/project/command.h"
#include "cli/project/vm_setup.h"
#include "flow/unit/unit.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_NOT_RUN = 127, EXIT_SIGNAL = 128 };

static const char SARIF_FLAG[] = "-fplugin-arg-astl-sarif=";
static const char LAUNCH_FLAG[] = "-fplugin-arg-astl-launch=";

typedef struct Results {
    const char *path; /* as the flag has it */
    Relayed last;
} Results;

typedef VECTOR(Results) ResultsList;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static _Noreturn void execute(AstlVm *vm, Words *command) {
    vector_push(vm, command, NULL);
    execvp(command->items[0], (char *const *)command->items);
    (void)fprintf(stderr, "astl: error: cannot run '%s': %s\n", command->items[0], strerror(errno));
    _exit(EXIT_NOT_RUN);
}

/* What follows `start` in the last word that has it, or the next word if nothing does. */
static const char *value_of(const Words *command, const char *start) {
    for (size_t i = command->count; i-- > 0;) {
        if (!starts_with(command->items[i], start))
            continue;
        const char *rest = command->items[i] + strlen(start);
        return !*rest && i + 1 < command->count ? command->items[i + 1] : rest;
    }
    return NULL;
}

/* A response file may hide any flag, and standard input can be read only once. */
static bool is_checked_compile(const Words *command) {
    bool compiles = false;
    for (size_t i = 0; i < command->count; i++) {
        const char *word = command->items[i];
        if (word[0] == '@' || strcmp(word, "-") == 0)
            return false;
        compiles = compiles || strcmp(word, "-c") == 0 || strcmp(word, "-S") == 0;
    }
    return compiles && value_of(command, "-fplugin-arg-astl-");
}

/* Runs the preprocessor, so that the plugin finds the files that the compile will read. Returns
   its standard error, or NULL if it fails: the compile will then say why. */
static const char *survey(AstlVm *vm, const Words *command, const char *step) {
    Words run = {0};
    Buffer output = {0}, errors = {0};
    add_words(vm, &run, (const char *[]){"env", "CCACHE_DISABLE=1", "ICECC=disable"}, 3);
    add_reading_flags(vm, &run, command->items, command->count);
    for (size_t i = 0; i < command->count; i++)
        if (starts_with(command->items[i], "-fplugin") &&
            !starts_with(command->items[i], LAUNCH_FLAG))
            vector_push(vm, &run, command->items[i]);
    add_words(vm, &run, (const char *[]){"-M", formatted(vm, "%s%s", LAUNCH_FLAG, step)}, 2);
    if (run_program_apart(vm, &run, NULL, &output, &errors) != 0)
        return NULL;
    return errors.count ? errors.items : "";
}

/* With `errors`, also gives the command's standard error. */
static pid_t start_command(AstlVm *vm, Words *command, FILE **errors) {
    int ends[2];
    pid_t child;
    if ((errors && pipe(ends) != 0) || (child = fork()) < 0)
        fail(vm, "cannot run '%s': %s", command->items[0], strerror(errno));
    if (child == 0) {
        if (errors) {
            dup2(ends[1], STDERR_FILENO);
            close(ends[0]);
            close(ends[1]);
        }
        execute(vm, command);
    }
    if (errors && (close(ends[1]) != 0 || !(*errors = fdopen(ends[0], "r"))))
        fail(vm, "cannot read from '%s': %s", command->items[0], strerror(errno));
    return child;
}

static int wait_for_command(AstlVm *vm, const Words *command, pid_t child) {
    int status;
    if (waitpid(child, &status, 0) < 0)
        fail(vm, "cannot wait for '%s': %s", command->items[0], strerror(errno));
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNAL + WTERMSIG(status);
}

/* A result file names its directory and its object, which ccache leaves out of its hash. The key
   puts them in. GCC sees a pipe, so it must be told of a terminal. */
static void add_relay_flags(AstlVm *vm, Words *command) {
    const char *here = real_path(vm, "."), *terminal = getenv("TERM");
    uint64_t key = digest(FIRST_DIGEST, here, strlen(here) + 1);
    bool wants_colour = isatty(STDERR_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    for (size_t i = 0; i < command->count; i++) {
        key = digest(key, command->items[i], strlen(command->items[i]) + 1);
        wants_colour = wants_colour && !strstr(command->items[i], "diagnostics-color");
    }
    vector_push(vm, command, formatted(vm, "%s" LAUNCH_RELAY "%016" PRIx64, LAUNCH_FLAG, key));
    if (wants_colour)
        vector_push(vm, command, "-fdiagnostics-color=always");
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

static int launch_cached(AstlVm *vm, Words *command) {
    const char *printed = survey(vm, command, LAUNCH_DIGEST);
    const char *key = printed ? strstr(printed, DIGEST_PREFIX) : NULL;
    if (!key) {
        setenv("CCACHE_DISABLE", "1", 1);
        execute(vm, command);
    }
    vector_push(vm, command,
                formatted(vm, "%s" LAUNCH_KEY "%.16s", LAUNCH_FLAG, key + strlen(DIGEST_PREFIX)));
    ResultsList results = {0};
    for (size_t i = 0; i < command->count; i++)
        if (starts_with(command->items[i], SARIF_FLAG))
            vector_push(vm, &results, (Results){.path = command->items[i] + strlen(SARIF_FLAG)});
    if (!results.count)
        execute(vm, command);
    add_relay_flags(vm, command);
    FILE *errors;
    pid_t child = start_command(vm, command, &errors);
    filter(vm, errors, &results);
    (void)fclose(errors);
    int code = wait_for_command(vm, command, child);
    /* A compile that failed is never from the cache, and has written its own results. */
    for (size_t i = 0; code == 0 && i < results.count; i++)
        if (results.items[i].last.contents)
            write_results(vm, &results.items[i]);
    return code;
}

/* Where -MD and the like would write. */
static const char *dependency_file(AstlVm *vm, const Words *command) {
    static const char *const flags[] = {"-Wp,-MD,", "-Wp,-MMD,", "-MF"};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (value_of(command, flags[i]))
            return value_of(command, flags[i]);
    const char *object = value_of(command, "-o");
    if (!object)
        return NULL;
    const char *dot = strrchr(base_name(object), '.');
    return formatted(vm, "%.*s.d", (int)(dot ? (size_t)(dot - object) : strlen(object)), object);
}

/* Takes `header` out of the dependencies, and with it the empty rule that -MP adds. */
static void forget_dependency(AstlVm *vm, const char *path, const char *header) {
    Buffer old = {0}, kept = {0};
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !read_whole_file(vm, path, &old) ||
        !old.count || !strstr(old.items, header))
        return;
    const char *rest = old.items;
    for (const char *found; (found = strstr(rest, header)); rest += *rest == ':') {
        buffer_add(vm, &kept, rest, (size_t)(found - rest));
        rest = found + strlen(header);
    }
    write_whole_file(vm, path, (Bytes[]){{kept.items, kept.count}, {rest, strlen(rest)}}, 2);
}

/* The parcel is a header of comments, which Icecream's way of preprocessing keeps. */
static int launch_remote(AstlVm *vm, Words *command) {
    const char *list = dependency_file(vm, command);
    if (!list && (value_of(command, "-MD") || value_of(command, "-MMD")))
        execute(vm, command);
    const char *scratch = make_scratch_directory(vm), *header = path_from(vm, scratch, "parcel.h");
    /* A list of dependencies would spell these characters otherwise. */
    if (!strpbrk(header, " \t\n$#:\\") &&
        survey(vm, command, formatted(vm, LAUNCH_PACK "%s", header)))
        add_words(vm, command, (const char *[]){"-include", header}, 2);
    pid_t child = start_command(vm, command, NULL);
    /* An interrupt ends the compile, and this process stays to clean up. */
    (void)signal(SIGINT, SIG_IGN);
    int code = wait_for_command(vm, command, child);
    remove_tree(scratch);
    if (list)
        forget_dependency(vm, list, header);
    return code;
}

static int launch(AstlVm *vm, int count, char **words) {
    Words command = {0};
    if (count == 0 || words[0][0] == '-')
        fail(vm, "'astl launch' needs a command, such as 'ccache gcc -c file.c'");
    add_words(vm, &command, (const char *const *)words, (size_t)count);
    if (!is_checked_compile(&command))
        execute(vm, &command);
    return strcmp(base_name(words[0]), "icecc") == 0 ? launch_remote(vm, &command)
                                                     : launch_cached(vm, &command);
}

static int guard_launch(AstlVm *vm, int count, char **words) {
    GUARD(vm, EXIT_TROUBLE);
    return launch(vm, count, words);
}

static int start(int count, char **words) {
    AstlVm *vm = open_vm((AstlHost){0});
    if (!vm)
        return EXIT_TROUBLE;
    int code = guard_launch(vm, count, words);
    astl_print_error(vm, stderr);
    astl_close(vm);
    return code;
}

const Command launch_command = {
    .name = "launch",
    .operands = "ccache|icecc COMPILER [FLAG...]",
    .summary = "Run a checked compile so that ccache can store it, or Icecream send it away.",
    .details = "Without this, such compiles are not cached, except in ccache's depend mode, and\n"
               "stay on this machine. The exit code is the compiler's.\n"
               "\n"
               "Examples:\n"
               "  make CC='astl launch ccache gcc' CFLAGS=\"$(astl flags --sarif results)\"\n"
               "  make CC='astl launch icecc gcc' CFLAGS=\"$(astl flags)\"\n",
    .run = start,
    .takes_script = true,
};
