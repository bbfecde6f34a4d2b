#include <stdio.h>
struct link { int fd; };
int open_log(const char *path);
void shut(int fd);
int make_channel(int ends[2]);
int make_ends(int *reader, int *writer);
int link_open(struct link *link, const char *path);
void link_close(struct link *link);
FILE *open_text(const char *path);
void close_text(const char *why, FILE *file);
int put_byte(int fd);
void watch(int fd);
int name_of(char **out, int number);
char *label_of(int number);
