#define _GNU_SOURCE
#include "io.h"
#include <fcntl.h>
#include <unistd.h>

int watched;

int open_log(const char *path) { return open(path, O_WRONLY); }
void shut(int fd) { if (fd >= 0) close(fd); }
int make_channel(int ends[2]) { return pipe(ends); }
int make_ends(int *reader, int *writer) {
    int ends[2];
    if (pipe(ends) != 0) return -1;
    *reader = ends[0];
    *writer = ends[1];
    return 0;
}
int link_open(struct link *link, const char *path) { link->fd = open_log(path); return link->fd < 0 ? -1 : 0; }
void link_close(struct link *link) { close(link->fd); }
FILE *open_text(const char *path) { return fopen(path, "r"); }
void close_text(const char *why, FILE *file) { fclose(file); }
int put_byte(int fd) { return write(fd, "x", 1); }
void watch(int fd) { watched = fd; }
int name_of(char **out, int number) { return asprintf(out, "n%d", number); }
char *label_of(int number) { char *text; return asprintf(&text, "l%d", number) < 0 ? NULL : text; }
