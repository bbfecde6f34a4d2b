// What the functions of the C library keep, fill and run.
// { dg-rules "default.ast" }
#define _GNU_SOURCE
#include <err.h>
#include <error.h>
#include <fcntl.h>
#include <iconv.h>
#include <libgen.h>
#include <malloc.h>
#include <pthread.h>
#include <pwd.h>
#include <search.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

int by_text(const void *, const void *);
void *work(void *);

size_t size_keeps_nothing(void) {
    return malloc_usable_size(malloc(8)); // { dg-warning "memory-leak" }
}

void clock_keeps_nothing(void) {
    struct timespec *now = malloc(sizeof *now);
    if (now)
        clock_gettime(CLOCK_MONOTONIC, now);
} // { dg-warning "memory-leak" }

long clock_fills(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec;
}

void header_says_nonnull(void) {
    sem_t *turn = malloc(sizeof *turn);
    sem_init(turn, 0, 1); // { dg-warning "null-unchecked" }
    free(turn);
}

void pointers_are_kept(pthread_key_t key, pthread_t *thread, void **tree) {
    char *setting = strdup("A=1"), *key_text = strdup("b");
    if (setting)
        putenv(setting);
    if (key_text)
        tsearch(key_text, tree, by_text);
    openlog(strdup("name"), 0, 0);
    pthread_setspecific(key, malloc(8));
    pthread_create(thread, NULL, work, malloc(8));
}

char *result_points_into_the_argument(const char *path) {
    char *copy = strdup(path);
    return copy ? dirname(copy) : NULL;
}

char *first_word(const char *text) {
    char *rest = strdup(text);
    return strsep(&rest, " ");
}

int entry_points_into_the_buffer(struct passwd *entry) {
    struct passwd *found;
    char *buffer = malloc(1024);
    if (buffer)
        getpwuid_r(0, entry, buffer, 1024, &found);
    return 0;
}

int written_through_a_vector(int fd) {
    int *pointer = NULL;
    struct iovec part = {&pointer, sizeof pointer};
    return readv(fd, &part, 1) > 0 ? *pointer : 0;
}

int written_through_a_union(int fd) {
    struct sockaddr address;
    socklen_t size = sizeof address;
    return getsockname(fd, &address, &size) == 0 ? address.sa_family : -1;
}

static int *shared;
void set_up(void) {
    shared = malloc(sizeof *shared);
}

int set_by_a_callback(pthread_once_t *once) {
    if (!shared)
        pthread_once(once, set_up);
    return *shared;
}

int set_by_another_thread(sem_t *done, int **result) {
    *result = NULL;
    sem_wait(done);
    return **result;
}

void status_ends_the_program(int *p) {
    if (!p)
        error(1, 0, "none");
    *p = 0;
}

void zero_status_does_not(int *p) {
    if (!p)
        error(0, 0, "none");
    *p = 0; // { dg-warning "null-deref" }
}

void closed_descriptor_is_used(int fd) {
    close(fd);
    syncfs(fd); // { dg-warning "use-after-close" }
}

void closed_descriptor_is_only_a_number(int from, int to) {
    close(to);
    if (dup2(from, to) < 0)
        err(1, "%d", to);
}

int converter_fails_with_minus_one(void) {
    iconv_t converter = iconv_open("UTF-8", "LATIN1");
    if (converter == (iconv_t)-1)
        return -1;
    iconv(converter, NULL, NULL, NULL, NULL);
    return iconv_close(converter);
}
