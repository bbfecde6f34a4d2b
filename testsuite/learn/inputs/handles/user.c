#include "io.h"
#include <stdlib.h>

int lost_on_failure(const char *path) {
    int fd = open_log(path);
    if (fd < 0) return -1;
    if (put_byte(fd) < 0)
        return -1; // finds: resource-leak
    shut(fd);
    return 0;
}
void closed(const char *path) { int fd = open_log(path); if (fd < 0) return; put_byte(fd); shut(fd); }
void closed_without_a_test(const char *path) { shut(open_log(path)); }
void kept(const char *path) { watch(open_log(path)); }
void closed_twice(const char *path) {
    int fd = open_log(path);
    shut(fd);
    shut(fd); // finds: double-close
}
void written_after_closing(const char *path) {
    int fd = open_log(path);
    if (fd < 0) return;
    shut(fd);
    put_byte(fd); // misses: use-after-close
}

int one_end_is_lost(void) {
    int ends[2];
    if (make_channel(ends) != 0) return -1;
    shut(ends[0]);
    return 0; // finds: resource-leak
}
int both_ends_are_closed(void) { int ends[2]; if (make_channel(ends)) return -1; shut(ends[0]); shut(ends[1]); return 0; }
int writer_is_lost(void) {
    int reader, writer;
    if (make_ends(&reader, &writer)) return -1;
    shut(reader);
    return 0; // finds: resource-leak
}
int both_outputs_are_closed(void) { int r, w; if (make_ends(&r, &w)) return -1; shut(r); shut(w); return 0; }

int member_is_lost(const char *path) {
    struct link link;
    if (link_open(&link, path)) return -1;
    return 0; // finds: resource-leak
}
void member_is_closed(const char *path) { struct link link; if (!link_open(&link, path)) link_close(&link); }

int stream_after_closing(const char *path) {
    FILE *file = open_text(path);
    if (!file) return -1;
    close_text("done", file);
    return fgetc(file); // finds: use-after-close
}
void stream_is_closed(const char *path) { FILE *file = open_text(path); if (file) close_text("done", file); }

int name_is_lost(void) {
    char *name;
    if (name_of(&name, 1) < 0) return -1;
    return name[0]; // finds: memory-leak
}
void name_is_freed(void) { char *name; if (name_of(&name, 1) >= 0) free(name); }
int label_is_lost(void) {
    char *label = label_of(1);
    if (!label) return -1;
    return label[0]; // finds: memory-leak
}
void label_is_freed(void) { free(label_of(1)); }
