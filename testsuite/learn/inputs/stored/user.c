#include <pthread.h>
struct box { char *text; pthread_mutex_t mutex; };
extern void (*release)(void *);
char *make(void);
int open_into(const char *path, int *out);
void empty_if(struct box *box, int is_last), box_lock(struct box *box), all_lock(void), all_unlock(void), die(void);

int lost(void) { char *p = make(); return p != 0; } // finds: memory-leak
int left_open(void) { int fd; if (open_into("a", &fd)) return -1; return 0; } // finds: resource-leak
int emptied(struct box *box) { empty_if(box, 1); return *box->text; } // finds: use-after-free
int not_emptied(struct box *box) { empty_if(box, 0); return *box->text; }
int released(char *p) { release(p); return *p; } // finds: use-after-free
void ends(char *p, int n) { if (n) { release(p); die(); } release(p); }
void box_twice(struct box *box) { box_lock(box); box_lock(box); pthread_mutex_unlock(&box->mutex); } // finds: lock-double
void all_twice(void) { all_lock(); all_lock(); all_unlock(); } // finds: lock-double
void all_once(void) { all_lock(); all_unlock(); }
