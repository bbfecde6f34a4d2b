// Functions that return with a lock for another to release, and those that only seem to.
// { dg-rules "lock.ast" }
#include "kernel-names.h"

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

struct device {
    pthread_mutex_t mode, count, state;
    int users;
    void (*shut_down)(struct device *);
};
struct bucket {
    pthread_mutex_t lock, walk;
    struct bucket *next;
    void *first;
};
int step(void);
void run_work(struct device *, bool *locked);

void screen_prepare_reset(struct device *device) {
    if (step())
        return;
    pthread_mutex_lock(&device->mode);
}

void screen_finish_reset(struct device *device) {
    pthread_mutex_unlock(&device->mode);
}

void screen_prepare_update(struct device *device) {
    pthread_mutex_lock(&device->mode);
} // { dg-warning "lock-held" }

#define COUNTER(name, change)                 \
    void name(struct device *device) {        \
        pthread_mutex_lock(&device->count);   \
        device->users += (change);            \
        pthread_mutex_unlock(&device->count); \
    }
COUNTER(add_user, 1)
COUNTER(remove_user, -1)
COUNTER(add_pair, 2)

int add_first_user(struct device *device) {
    pthread_mutex_lock(&device->count);
    if (step()) {
        pthread_mutex_unlock(&device->count);
        return -1;
    }
    device->users = 1;
    return 0; // { dg-warning "lock-held" }
}

int try_counting(struct device *device) {
    pthread_mutex_lock(&device->count);
    if (step()) {
        pthread_mutex_unlock(&device->count);
        return -1;
    }
    return 0;
}

static void retire_held(struct device *device) {
    if (step())
        device->shut_down(device);
    else
        pthread_mutex_unlock(&device->state);
}

void retire(struct device *device) {
    pthread_mutex_lock(&device->state);
    retire_held(device);
}

void run_held(struct device *device) {
    bool locked = true;
    run_work(device, &locked);
    if (!locked)
        pthread_mutex_lock(&device->state);
}

static void *first_entry(struct bucket *buckets, int *position) {
    for (; *position < 64; ++*position) {
        struct bucket *bucket = &buckets[*position];
        pthread_mutex_lock(&bucket->walk);
        if (bucket->first)
            return bucket->first;
        pthread_mutex_unlock(&bucket->walk);
    }
    return NULL;
}

void *entries(struct bucket *buckets, int *position) {
    return first_entry(buckets, position);
}

static pthread_mutex_t listing = PTHREAD_MUTEX_INITIALIZER;

static void *next_entry(struct bucket *bucket) {
    pthread_mutex_lock(&listing);
    if (bucket->first)
        return bucket->first;
    pthread_mutex_unlock(&listing);
    return NULL;
}

const struct {
    void *(*next)(struct bucket *);
} iterator = {next_entry};

struct bucket *any_bucket(void);

void start_clearing(void) {
    struct bucket *bucket;
    while ((bucket = any_bucket())) { // { dg-warning "lock-held" }
        pthread_mutex_lock(&bucket->lock);
        bucket->first = NULL;
    }
}

void clear_all_at_once(struct bucket *head) {
    for (struct bucket *bucket = head; bucket; bucket = bucket->next)
        pthread_mutex_lock(&bucket->walk);
    step();
    for (struct bucket *bucket = head; bucket; bucket = bucket->next)
        pthread_mutex_unlock(&bucket->walk);
}

static void switch_mode(void) {
    pthread_mutex_lock(&get_current()->device->mode);
}

void change_mode(void) {
    switch_mode();
    step();
    pthread_mutex_unlock(&get_current()->device->mode);
}

void *look_up(struct device *);

static void *begun_entry(struct task *task) {
    int error = step();
    if (error)
        return ERR_PTR(error);
    pthread_mutex_lock(&task->device->mode);
    void *entry = look_up(task->device);
    if (IS_ERR(entry))
        pthread_mutex_unlock(&task->device->mode);
    return entry;
}

void *new_entry(struct task *task) {
    return begun_entry(task);
}

struct queues {
    pthread_mutex_t each[16], all[16];
};

void drain_queues(struct queues *queues) {
    for (int i = 0; i < 16; i++) {
        pthread_mutex_lock(&queues->each[i]); // { dg-warning "lock-held" }
        step();
    }
}

void drain_queues_together(struct queues *queues) {
    for (int i = 0; i < 16; i++)
        pthread_mutex_lock(&queues->all[i]);
    step();
    for (int i = 0; i < 16; i++)
        pthread_mutex_unlock(&queues->all[i]);
}
