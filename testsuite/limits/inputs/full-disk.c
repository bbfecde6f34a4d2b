/* For LD_PRELOAD: the disk that holds any directory named "full" has room for one byte a file. */
#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

ssize_t write(int descriptor, const void *bytes, size_t count) {
    char link[64], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    if (count > 0 && readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/full/")) {
        if (lseek(descriptor, 0, SEEK_CUR) > 0) {
            errno = ENOSPC;
            return -1;
        }
        count = 1;
    }
    return syscall(SYS_write, descriptor, bytes, count);
}
