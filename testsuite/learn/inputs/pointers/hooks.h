#include <pthread.h>
#include <stddef.h>
typedef void Action(void *);
struct pool { void *(*get)(size_t); Action *put; };
struct codec { Action *finish; };
struct gate { void (*enter)(pthread_mutex_t *), (*leave)(pthread_mutex_t *); };
struct task { Action *done; };
extern void *(*app_get)(size_t);
extern Action *app_put, *late_put, *never_set, *const disposers[2];
extern const struct codec freeing_codec, reading_codec;
extern struct gate gate;
void pool_init(struct pool *pool), set_late_put(Action *put), task_init(struct task *task, Action *done);
void put_block(void *block), put_late(void *block);
