#include "hooks.h"
#include <stdlib.h>

int global_allocates(void) {
    char *p = app_get(1);
    return p != NULL; // finds: memory-leak
}
void global_frees(char *p) {
    app_put(p);
    (*app_put)(p); // finds: double-free
}
void globals_in_order(void) { app_put(app_get(1)); }

int member_allocates(struct pool *pool) {
    char *p = pool->get(1);
    return p != NULL; // finds: memory-leak
}
int member_frees(struct pool *pool, char *p) {
    pool->put(p);
    return *p; // finds: use-after-free
}
void members_in_order(struct pool *pool) { pool->put(pool->get(1)); }

int every_element_frees(int kind, char *p) {
    disposers[kind](p);
    return *p; // finds: use-after-free
}
void element_takes_over(int kind) { char *p = malloc(1); if (p) disposers[kind](p); }
int table_that_frees(char *p) {
    freeing_codec.finish(p);
    return *p; // finds: use-after-free
}
int table_that_reads(char *p) { reading_codec.finish(p); return *p; }
int either_table(const struct codec *codec, char *p) { codec->finish(p); return *p; }

int set_by_a_setter(char *p) {
    late_put(p);
    return *p; // finds: use-after-free
}
int setter_behind_a_wrapper(char *p) {
    put_late(p);
    return *p; // finds: use-after-free
}
void setter_in_order(void) { put_late(malloc(1)); }
/* Code outside the project may give `task_init` any callback. */
int open_callback(struct task *task, char *p) { task->done(p); return *p; }
void unknown_may_keep(void) { never_set(malloc(1)); }

int gate_stays_shut(pthread_mutex_t *mutex, int n) {
    gate.enter(mutex);
    if (n)
        return -1; // finds: lock-held
    gate.leave(mutex);
    return 0;
}
void gate_opens(pthread_mutex_t *mutex) { gate.enter(mutex); gate.leave(mutex); }
