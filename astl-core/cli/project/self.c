#include "cli/project/self.h"

#include "base/base.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A signal that is ignored, as under nohup, stays so. An ignored SIGCHLD would lose the status. */
static sigset_t awaited_signals(void) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t awaited;
    (void)signal(SIGCHLD, SIG_DFL);
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&awaited, endings[i]);
    }
    return awaited;
}

static _Noreturn void become(const Words *command, const sigset_t *mask) {
    sigprocmask(SIG_SETMASK, mask, NULL);
    execv(command->items[0], (char *const *)command->items);
    (void)fprintf(stderr, "astl: error: cannot run '%s': %s\n", command->items[0], strerror(errno));
    _exit(EXIT_TROUBLE);
}

int run_self(Job *job, const Words *arguments) {
    AstlVm *vm = job->vm;
    Words command = {0};
    vector_push(vm, &command, real_path(vm, "/proc/self/exe"));
    add_words(vm, &command, arguments->items, arguments->count);
    vector_push(vm, &command, NULL);
    sigset_t awaited = awaited_signals(), outer_mask;
    (void)fflush(NULL);
    sigprocmask(SIG_BLOCK, &awaited, &outer_mask);
    pid_t child = fork();
    if (child < 0)
        fail(vm, "cannot start a process: %s", strerror(errno));
    if (child == 0)
        become(&command, &outer_mask);
    int status = 0, ending = 0;
    for (bool has_ended = false; !has_ended;) {
        int number = sigwaitinfo(&awaited, NULL);
        if (number > 0 && number != SIGCHLD)
            kill(child, ending = number);
        has_ended = waitpid(child, &status, WNOHANG) != 0;
    }
    if (ending) {
        remove_tree(job->scratch);
        (void)raise(ending);
    }
    sigprocmask(SIG_SETMASK, &outer_mask, NULL);
    if (!WIFEXITED(status))
        fail(vm, "'astl %s' was ended by signal %d", arguments->items[0], WTERMSIG(status));
    return WEXITSTATUS(status);
}
