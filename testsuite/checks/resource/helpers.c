// Handles that cross calls or live in structs.
// { dg-rules "resource.ast" }
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

struct spool {
    int data, index;
};
extern int verify(void);
static int keep_open;
static FILE *trace;

static int open_quietly(const char *path) {
    return open(path, O_RDONLY | O_CLOEXEC);
}

static int open_into(const char *path, FILE **out) {
    *out = fopen(path, "r");
    return *out != NULL;
}

static void finish(FILE *f) {
    fflush(f);
    fclose(f);
}

static void sign(FILE *f) {
    fputs("end\n", f);
}

static void close_at_exit(int *fd) {
    if (*fd >= 0)
        close(*fd);
}

int wrapped_open_is_lost(const char *path) {
    int fd = open_quietly(path);
    return fd >= 0; // { dg-warning "resource-leak" }
}

void out_parameter_is_closed(const char *path) {
    FILE *f;
    if (open_into(path, &f))
        finish(f);
}

void out_parameter_is_lost(const char *path) {
    FILE *f;
    if (open_into(path, &f))
        sign(f);
} // { dg-warning "resource-leak" }

void helper_closed_it_already(FILE *f) {
    finish(f);
    fclose(f); // { dg-warning "double-close" }
}

void helper_writes_to_a_closed_stream(FILE *f) {
    fclose(f);
    sign(f); // { dg-warning "use-after-close" }
}

void closed_through_a_pointer(const char *path) {
    int (*closer)(FILE *) = fclose;
    FILE *f = fopen(path, "r");
    if (f)
        closer(f);
}

void setting_never_keeps_it(const char *path) {
    int fd = open_quietly(path);
    if (fd >= 0 && !keep_open)
        close(fd);
}

void opened_once_for_good(const char *path) {
    if (!trace)
        trace = fopen(path, "a");
}

int members_are_the_callers(struct spool *s, const char *path) {
    s->data = open_quietly(path);
    s->index = open_quietly(path);
    return s->data < 0 || s->index < 0 ? -1 : 0;
}

void members_close_in_turn(struct spool *s) {
    close(s->data);
    fsync(s->index);
    close(s->index);
}

void same_member_closes_twice(struct spool *s) {
    close(s->data);
    close(s->data); // { dg-warning "double-close" }
}

int cleanup_closes_it(const char *path) {
    __attribute__((cleanup(close_at_exit))) int fd = open_quietly(path);
    if (fd < 0 || verify())
        return -1;
    return fsync(fd);
}

void cleanup_closes_it_again(const char *path) {
    __attribute__((cleanup(close_at_exit))) int fd = open_quietly(path); // { dg-warning "double-close" }
    if (fd >= 0)
        close(fd);
}
