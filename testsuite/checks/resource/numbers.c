// A descriptor is a number: the next one is another, and a callee may keep it.
// { dg-rules "resource.ast" }
// { dg-additional-options "-Wno-unused-result" }
#include <fcntl.h>
#include <unistd.h>

extern void tick(void), watch(int fd);

void closes_a_range(int first, int last) {
    for (int fd = first; fd <= last; fd++)
        if (fcntl(fd, F_GETFD) >= 0)
            close(fd);
}

int opens_for_the_caller(int *ends) {
    if (pipe(ends))
        return -1;
    tick();
    return 0;
}

static void watch_quietly(int fd) {
    watch(fd);
}

static void only_looks(int fd) {
    fsync(fd);
}

void hands_on_through_a_helper(const char *path) {
    watch_quietly(open(path, O_RDONLY));
}

void shows_to_a_helper(const char *path) {
    int fd = open(path, O_RDONLY);
    only_looks(fd);
} // { dg-warning "resource-leak" }

void replaces_standard_output(int log) {
    close(1);
    dup(log);
}

void drops_a_copy(int log) {
    close(7);
    dup(log); // { dg-warning "resource-leak" }
}

#define SET_FOUR(at) (at)[0] = (at)[1] = (at)[2] = (at)[3] = 1

int remembers_a_pipe_among_many_stores(int *table, int is_loud) {
    int ends[2];
    if (pipe(ends))
        return -1;
    SET_FOUR(table), SET_FOUR(table + 4), SET_FOUR(table + 8), SET_FOUR(table + 12), SET_FOUR(table + 16);
    if (is_loud)
        fsync(1);
    close(ends[0]);
    return 0; // { dg-warning "resource-leak" }
}
