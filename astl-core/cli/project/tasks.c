/* Workers write to files, not pipes, so none waits for the ones before it to be printed. Each has a
 * process group of its own, so that its compiler can be ended with it. */
#define _DEFAULT_SOURCE /* for TIOCGWINSZ */
#include "cli/project/tasks.h"

#include "findings/json.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct Worker {
    pid_t process; /* 0 before and after its run */
    int status;
} Worker;

typedef struct Runner {
    Job *job;
    const Tasks *tasks;
    Worker *workers; /* by task */
    size_t started, ended, delivered;
    bool shows_progress;
    sigset_t awaited, outer_mask;
} Runner;

static const char *directory_of(const Runner *runner, size_t index) {
    return formatted(runner->job->vm, "%s/task-%zu", runner->job->scratch, index);
}

static void redirect(AstlVm *vm, int descriptor, const char *path, int flags) {
    int file = open(path, flags, 0600);
    if (file < 0 || dup2(file, descriptor) < 0)
        fail(vm, "cannot open '%s': %s", path, strerror(errno));
    if (file != descriptor)
        close(file);
}

static int guard_work(const Runner *runner, size_t index) {
    Job *job = runner->job;
    AstlVm *vm = job->vm;
    GUARD(vm, EXIT_TROUBLE);
    job->scratch = directory_of(runner, index);
    make_directories(vm, job->scratch);
    redirect(vm, STDIN_FILENO, "/dev/null", O_RDONLY);
    redirect(vm, STDOUT_FILENO, path_from(vm, job->scratch, ".output"), O_WRONLY | O_CREAT);
    redirect(vm, STDERR_FILENO, path_from(vm, job->scratch, ".errors"), O_WRONLY | O_CREAT);
    return runner->tasks->work(job, runner->tasks->data, index);
}

static _Noreturn void be_worker(const Runner *runner, size_t index) {
    setpgid(0, 0);
    sigprocmask(SIG_SETMASK, &runner->outer_mask, NULL);
    int code = guard_work(runner, index);
    astl_print_error(runner->job->vm, stderr);
    _exit(fflush(NULL) == 0 ? code : EXIT_TROUBLE);
}

static void clear_progress(const Runner *runner) {
    if (runner->shows_progress)
        (void)fputs("\r\033[K", stderr);
}

static void show_progress(const Runner *runner) {
    const Tasks *tasks = runner->tasks;
    struct winsize window = {0};
    if (!runner->shows_progress || runner->delivered == runner->started)
        return;
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    AstlVm *vm = runner->job->vm;
    const char *name = escaped(vm, tasks->name(runner->job, tasks->data, runner->delivered), true);
    const char *counts = formatted(vm, "[%zu/%zu] ", runner->ended, tasks->count);
    size_t width = window.ws_col ? window.ws_col : 80;
    while (*name && (strlen(counts) + strlen(name) >= width || (*name & 0xC0) == 0x80))
        name++;
    (void)fprintf(stderr, "\r%s%s\033[K", counts, name);
}

static void stop_workers(Runner *runner) {
    clear_progress(runner);
    for (size_t i = runner->delivered; i < runner->started; i++) {
        pid_t process = runner->workers[i].process;
        if (process && kill(-process, SIGTERM) == 0)
            waitpid(process, NULL, 0);
    }
}

static void start_worker(Runner *runner) {
    (void)fflush(NULL);
    pid_t process = fork();
    if (process < 0)
        fail(runner->job->vm, "cannot start a process: %s", strerror(errno));
    if (process == 0)
        be_worker(runner, runner->started);
    setpgid(process, process);
    runner->workers[runner->started++].process = process;
}

static void await_workers(Runner *runner) {
    int number = sigwaitinfo(&runner->awaited, NULL);
    if (number > 0 && number != SIGCHLD) {
        stop_workers(runner);
        remove_tree(runner->job->scratch);
        sigprocmask(SIG_UNBLOCK, &runner->awaited, NULL);
        (void)raise(number);
    }
    for (size_t i = runner->delivered; i < runner->started; i++) {
        Worker *worker = &runner->workers[i];
        if (worker->process && waitpid(worker->process, &worker->status, WNOHANG) > 0) {
            worker->process = 0;
            runner->ended++;
        }
    }
}

static Bytes bytes_of(const Buffer *buffer) {
    return (Bytes){buffer->count ? buffer->items : "", buffer->count};
}

static void deliver(Runner *runner, size_t index) {
    AstlVm *vm = runner->job->vm;
    const char *directory = directory_of(runner, index);
    int status = runner->workers[index].status;
    Buffer output = {0}, errors = {0};
    read_whole_file(vm, path_from(vm, directory, ".output"), &output);
    read_whole_file(vm, path_from(vm, directory, ".errors"), &errors);
    remove_tree(directory);
    if (!WIFEXITED(status))
        buffer_format(vm, &errors, "astl: error: a worker was ended by signal %d\n",
                      WTERMSIG(status));
    Outcome outcome = {WIFEXITED(status) ? WEXITSTATUS(status) : NO_EXIT_CODE, bytes_of(&output),
                       bytes_of(&errors)};
    clear_progress(runner);
    runner->tasks->done(runner->job, runner->tasks->data, index, &outcome);
    (void)fflush(stdout);
    vector_free(vm, &output);
    vector_free(vm, &errors);
}

static bool guard_tasks(Runner *runner) {
    GUARD(runner->job->vm, false);
    for (size_t count = runner->tasks->count; runner->delivered < count;) {
        while (runner->started < count && runner->started - runner->ended < runner->job->workers)
            start_worker(runner);
        while (runner->delivered < runner->started && !runner->workers[runner->delivered].process)
            deliver(runner, runner->delivered++);
        show_progress(runner);
        if (runner->ended < runner->started)
            await_workers(runner);
    }
    return true;
}

/* A signal that is ignored, as under nohup, stays so. An ignored SIGCHLD would lose the statuses.
 */
static void block_signals(Runner *runner) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    (void)signal(SIGCHLD, SIG_DFL);
    sigemptyset(&runner->awaited);
    sigaddset(&runner->awaited, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&runner->awaited, endings[i]);
    }
    sigprocmask(SIG_BLOCK, &runner->awaited, &runner->outer_mask);
}

void run_tasks(Job *job, const Tasks *tasks) {
    AstlVm *vm = job->vm;
    const char *terminal = getenv("TERM");
    Runner runner = {
        .job = job,
        .tasks = tasks,
        .workers = arena_alloc(vm, lasting_arena(vm), (tasks->count + 1) * sizeof(Worker)),
        .shows_progress = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
    jmp_buf outer;
    memcpy(outer, vm->base.on_failure, sizeof outer);
    block_signals(&runner);
    bool is_done = guard_tasks(&runner);
    stop_workers(&runner);
    sigprocmask(SIG_SETMASK, &runner.outer_mask, NULL);
    memcpy(vm->base.on_failure, outer, sizeof outer);
    if (!is_done)
        longjmp(vm->base.on_failure, 1);
}
