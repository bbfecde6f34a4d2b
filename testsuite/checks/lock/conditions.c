// Locks that are taken and released under conditions.
// { dg-rules "lock.ast" }
#include <assert.h>
#include <pthread.h>

enum { SHARED = 1,
       URGENT = 2 };
struct pool {
    pthread_mutex_t lock;
    int threaded, jobs;
};
extern int work(void);
static int threads_enabled = 1;
static const int tracing = 0;

void same_bit_both_times(struct pool *p, unsigned flags) {
    if (flags & SHARED)
        pthread_mutex_lock(&p->lock);
    work();
    if (flags & SHARED)
        pthread_mutex_unlock(&p->lock);
}

void same_member_both_times(struct pool *p) {
    if (p->threaded)
        pthread_mutex_lock(&p->lock);
    p->jobs++;
    if (p->threaded)
        pthread_mutex_unlock(&p->lock);
}

void optional_lock(pthread_mutex_t *m) {
    if (m)
        pthread_mutex_lock(m);
    work();
    if (m != NULL)
        pthread_mutex_unlock(m);
}

void remembers_which_lock(struct pool *p) {
    pthread_mutex_t *taken = NULL;
    if (work()) {
        taken = &p->lock;
        pthread_mutex_lock(taken);
    }
    if (taken)
        pthread_mutex_unlock(taken);
}

void flag_is_never_raised(struct pool *p) {
    int taken = 0;
    if (work())
        pthread_mutex_lock(&p->lock);
    if (taken)
        pthread_mutex_unlock(&p->lock);
} // { dg-warning "lock-held" }

void flag_is_never_lowered(struct pool *p) {
    int taken = 1;
    pthread_mutex_lock(&p->lock);
    if (work())
        pthread_mutex_unlock(&p->lock);
    if (taken)
        pthread_mutex_unlock(&p->lock); // { dg-warning "lock-unheld" }
}

void settings_rule_out_the_return(struct pool *p) {
    pthread_mutex_lock(&p->lock);
    if (tracing || !threads_enabled)
        return;
    pthread_mutex_unlock(&p->lock);
}

void setting_rules_out_the_release(struct pool *p) {
    if (threads_enabled)
        pthread_mutex_lock(&p->lock);
    if (tracing)
        pthread_mutex_unlock(&p->lock);
} // { dg-warning "lock-held" }

void assertion_rules_out_the_return(struct pool *p, int count) {
    assert(count > 0);
    pthread_mutex_lock(&p->lock);
    if (count == 0)
        return;
    pthread_mutex_unlock(&p->lock);
}

void worker_drops_it_around_each_job(struct pool *p) {
    pthread_mutex_lock(&p->lock);
    while (p->jobs > 0) {
        p->jobs--;
        pthread_mutex_unlock(&p->lock);
        work();
        pthread_mutex_lock(&p->lock);
    }
    pthread_mutex_unlock(&p->lock);
}

void worker_breaks_while_holding(struct pool *p) {
    while (1) {
        pthread_mutex_lock(&p->lock);
        if (p->jobs == 0)
            break;
        p->jobs--;
        pthread_mutex_unlock(&p->lock);
    }
} // { dg-warning "lock-held" }

void retries_without_releasing(struct pool *p) {
again:
    pthread_mutex_lock(&p->lock); // { dg-warning "lock-double" }
    if (work() < 0)
        goto again;
    pthread_mutex_unlock(&p->lock);
}
