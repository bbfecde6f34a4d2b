// File descriptors.
// { dg-rules "resource.ast" }
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

long size_is_unknown(const char *path) {
    struct stat info;
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return -1;
    if (fstat(fd, &info) < 0)
        return -1; // { dg-warning "resource-leak" }
    close(fd);
    return info.st_size;
}

int interrupted_open_is_retried(const char *path) {
    int fd;
    do
        fd = open(path, O_RDONLY);
    while (fd == -1 && errno == EINTR);
    return fd;
}

int errno_is_kept_over_the_close(const char *path) {
    int fd = creat(path, 0600);
    if (fd < 0)
        return -errno;
    int error = fsync(fd) ? errno : 0;
    close(fd);
    return -error;
}

void errno_decides_both_times(int fd) {
    fsync(fd);
    if (errno == EIO)
        close(fd);
    if (errno != EIO)
        close(fd);
}

void minus_one_marks_it_closed(const char *path, int early) {
    int fd = open(path, O_RDONLY);
    if (early && fd != -1) {
        close(fd);
        fd = -1;
    }
    if (fd >= 0)
        close(fd);
}

long writes_after_closing(int fd) {
    close(fd);
    return write(fd, "!", 1); // { dg-warning "use-after-close" }
}

void copy_of_the_number_is_closed(int fd) {
    int same = fd;
    close(fd);
    close(same); // { dg-warning "double-close" }
}

void duplicate_is_its_own(int fd) {
    int twin = dup(fd);
    close(fd);
    if (twin >= 0)
        close(twin);
}

int saved_output_is_never_closed(int fd) {
    int saved = dup(1);
    if (saved < 0)
        return -1;
    dup2(fd, 1);
    puts("redirected");
    dup2(saved, 1);
    return 0; // { dg-warning "resource-leak" }
}

void moved_to_standard_input(const char *path) {
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return;
    if (fd != 0) {
        dup2(fd, 0);
        close(fd);
    }
}

int temporary_is_only_unlinked(char *pattern) {
    int fd = mkstemp(pattern);
    if (fd == -1)
        return -1;
    return unlink(pattern); // { dg-warning "resource-leak" }
}

FILE *wrapping_fails(const char *path) {
    int fd = open(path, O_WRONLY);
    if (fd < 0)
        return NULL;
    FILE *f = fdopen(fd, "w");
    if (!f)
        return NULL; // { dg-warning "resource-leak" }
    return f;
}

void closes_under_the_stream_too(int fd) {
    FILE *f = fdopen(fd, "r");
    if (!f)
        return;
    fclose(f);
    close(fd); // { dg-warning "double-close" }
}

void closes_a_range(int limit) {
    for (int fd = 3; fd < limit; fd++)
        close(fd);
}
