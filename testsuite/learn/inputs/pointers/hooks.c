#include "hooks.h"
#include <stdlib.h>

void put_block(void *block) { free(block); }
static void wipe_and_put(void *block) { *(char *)block = 0; free(block); }
static void look(void *block) { (void)block; }
static void *get_block(size_t size) { return malloc(size); }
static void enter(pthread_mutex_t *mutex) { pthread_mutex_lock(mutex); }
static void leave(pthread_mutex_t *mutex) { pthread_mutex_unlock(mutex); }

void *(*app_get)(size_t) = malloc;
Action *app_put = free, *late_put, *never_set;
Action *const disposers[2] = {put_block, wipe_and_put};
const struct codec freeing_codec = {put_block}, reading_codec = {look};
struct gate gate = {.enter = enter, .leave = leave};

void pool_init(struct pool *pool) { pool->get = get_block; pool->put = &put_block; }
void set_late_put(Action *put) { late_put = put; }
void put_late(void *block) { late_put(block); }
void task_init(struct task *task, Action *done) { task->done = done; }
