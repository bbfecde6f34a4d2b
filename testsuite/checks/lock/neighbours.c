// Unknown lock functions beside a known lock.
// { dg-rules "lock.ast" }
#include <pthread.h>

extern void stats_lock(void), stats_unlock(void), world_unlock(void);
extern int is_busy(void);
static pthread_mutex_t queue_mutex = PTHREAD_MUTEX_INITIALIZER, late_mutex;

int takes_another_pair_meanwhile(void) {
    pthread_mutex_lock(&queue_mutex);
    stats_lock();
    stats_unlock();
    if (is_busy())
        return -1; // { dg-warning "lock-held" }
    pthread_mutex_unlock(&queue_mutex);
    return 0;
}

int may_release_it_elsewhere(void) {
    pthread_mutex_lock(&queue_mutex);
    stats_lock();
    if (is_busy()) {
        world_unlock();
        return -1;
    }
    pthread_mutex_unlock(&queue_mutex);
    return 0;
}

void releases_what_it_has_set_up(void) {
    pthread_mutex_init(&late_mutex, NULL);
    pthread_mutex_unlock(&late_mutex); // { dg-warning "lock-unheld" }
}

static pthread_mutex_t world_mutex = PTHREAD_MUTEX_INITIALIZER;

void starts_with_the_world_stopped(void) {
    pthread_mutex_lock(&world_mutex);
}

void lets_the_world_run(void) {
    pthread_mutex_unlock(&world_mutex);
}
