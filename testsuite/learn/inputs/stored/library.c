#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
struct box { char *text; pthread_mutex_t mutex; };
static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
void (*release)(void *) = free;
char *make(void) { return malloc(1); }
int open_into(const char *path, int *out) { int fd = open(path, O_RDONLY); if (fd < 0) return -1; *out = fd; return 0; }
void empty_if(struct box *box, int is_last) { if (is_last) free(box->text); }
void box_lock(struct box *box) { pthread_mutex_lock(&box->mutex); }
void all_lock(void) { pthread_mutex_lock(&guard); }
void all_unlock(void) { pthread_mutex_unlock(&guard); }
void die(void) { exit(1); }
void drop(void *block) { release(block); }
