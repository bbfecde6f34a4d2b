#define _GNU_SOURCE /* for posix_spawn_file_actions_addchdir_np and pipe2 */
#include "base/process.h"

#include "base/base.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void add_words(AstlVm *vm, Words *to, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        vector_push(vm, to, words[i]);
}

static int compare_words(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void sort_words(Words *words) {
    if (words->count)
        qsort(words->items, words->count, sizeof *words->items, compare_words);
}

static const char BLANKS[] = " \t\r\n";

/* Returns the end of the word, or NULL if a quote stays open. */
static const char *read_word(AstlVm *vm, const char *at, Buffer *word) {
    char quote = '\0';
    for (; *at && (quote || !strchr(BLANKS, *at)); at++) {
        bool escapes = *at == '\\' && at[1] && quote != '\'' && (!quote || strchr("\"\\$`", at[1]));
        if (escapes)
            buffer_add_char(vm, word, *++at);
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
        else
            buffer_add_char(vm, word, *at);
    }
    return quote ? NULL : at;
}

bool split_words(AstlVm *vm, const char *command, Words *to) {
    while (command && *(command += strspn(command, BLANKS))) {
        Buffer word = {0};
        command = read_word(vm, command, &word);
        vector_push(vm, to, intern_buffer(vm, &word));
    }
    return command != NULL;
}

/* Returns 0 or an error number. */
static int start(char *const *arguments, const char *directory, int output, int errors,
                 pid_t *child) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    if (!(error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO)) &&
        !(error = posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO)) &&
        !(error = posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0)) &&
        !(error = directory ? posix_spawn_file_actions_addchdir_np(&actions, directory) : 0))
        error = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Reads both pipes to their ends, and closes them. */
static void drain(AstlVm *vm, struct pollfd pipes[2], Buffer *const buffers[2]) {
    char bytes[4096];
    while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
        int ready = poll(pipes, 2, -1);
        if (ready < 0 && errno != EINTR)
            fail(vm, "cannot read a program's output: %s", strerror(errno));
        for (size_t i = 0; ready > 0 && i < 2; i++) {
            if (!pipes[i].revents)
                continue;
            ssize_t count = read(pipes[i].fd, bytes, sizeof bytes);
            if (count > 0) {
                buffer_add(vm, buffers[i], bytes, (size_t)count);
            } else if (count == 0 || errno != EINTR) {
                close(pipes[i].fd);
                pipes[i].fd = -1;
            }
        }
    }
}

static int wait_for(AstlVm *vm, pid_t child, const char *program, Buffer *output) {
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            fail(vm, "cannot wait for '%s': %s", program, strerror(errno));
    if (WIFEXITED(status))
        return WEXITSTATUS(status);
    buffer_format(vm, output, "'%s' was ended by signal %d\n", program, WTERMSIG(status));
    return NO_EXIT_CODE;
}

int run_program_apart(AstlVm *vm, const Words *command, const char *directory, Buffer *output,
                      Buffer *errors) {
    const char *program = command->items[0];
    Words arguments = {0};
    add_words(vm, &arguments, command->items, command->count);
    vector_push(vm, &arguments, NULL);
    int out[2], err[2];
    if (pipe2(out, O_CLOEXEC) != 0 || pipe2(err, O_CLOEXEC) != 0)
        fail(vm, "cannot run '%s': %s", program, strerror(errno));
    pid_t child = 0;
    /* One pipe keeps the order of what is meant for one buffer. */
    int error = start((char *const *)arguments.items, directory, out[1],
                      errors == output ? out[1] : err[1], &child);
    vector_free(vm, &arguments);
    close(out[1]);
    close(err[1]);
    drain(vm, (struct pollfd[]){{out[0], POLLIN, 0}, {err[0], POLLIN, 0}},
          (Buffer *[]){output, errors});
    if (!error)
        return wait_for(vm, child, program, errors);
    buffer_format(vm, errors, "cannot run '%s'%s%s: %s\n", program, directory ? " in " : "",
                  directory ? directory : "", strerror(error));
    return NO_EXIT_CODE;
}

int run_program(AstlVm *vm, const Words *command, const char *directory, Buffer *output) {
    return run_program_apart(vm, command, directory, output, output);
}
