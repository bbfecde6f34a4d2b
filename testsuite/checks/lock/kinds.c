// Read-write locks, recursive mutexes and condition variables.
// { dg-rules "lock.ast" }
#define _GNU_SOURCE
#include <pthread.h>
#include <threads.h>

extern int lookup(int key);
static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
static pthread_mutex_t nested = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

int reader_returns_on_a_miss(int key) {
    pthread_rwlock_rdlock(&table);
    if (!lookup(key))
        return -1; // { dg-warning "lock-held" }
    pthread_rwlock_unlock(&table);
    return 0;
}

void upgrades_in_place(int key) {
    pthread_rwlock_rdlock(&table);
    if (!lookup(key))
        pthread_rwlock_wrlock(&table); // { dg-warning "lock-double" }
    pthread_rwlock_unlock(&table);
}

void upgrades_by_releasing(int key) {
    pthread_rwlock_rdlock(&table);
    if (!lookup(key)) {
        pthread_rwlock_unlock(&table);
        pthread_rwlock_wrlock(&table);
    }
    pthread_rwlock_unlock(&table);
}

void reads_twice(void) {
    pthread_rwlock_rdlock(&table);
    pthread_rwlock_rdlock(&table);
    pthread_rwlock_unlock(&table);
    pthread_rwlock_unlock(&table);
}

void writer_also_reads(void) {
    pthread_rwlock_wrlock(&table);
    pthread_rwlock_rdlock(&table); // { dg-warning "lock-double" }
    pthread_rwlock_unlock(&table);
}

void either_mode(int writing) {
    if (writing)
        pthread_rwlock_wrlock(&table);
    else
        pthread_rwlock_rdlock(&table);
    pthread_rwlock_unlock(&table);
}

void try_writer_kept(int key) {
    if (pthread_rwlock_trywrlock(&table) != 0)
        return;
    if (lookup(key))
        return; // { dg-warning "lock-held" }
    pthread_rwlock_unlock(&table);
}

void recursive_by_initializer(void) {
    pthread_mutex_lock(&nested);
    pthread_mutex_lock(&nested);
    pthread_mutex_unlock(&nested);
    pthread_mutex_unlock(&nested);
}

void recursive_released_once_too_few(void) {
    pthread_mutex_lock(&nested);
    pthread_mutex_lock(&nested);
    pthread_mutex_unlock(&nested);
} // { dg-warning "lock-held" }

struct session {
    pthread_mutex_t guard;
};

void session_init(struct session *s) {
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&s->guard, &kind);
}

void recursive_by_attribute(struct session *s) {
    pthread_mutex_lock(&s->guard);
    pthread_mutex_lock(&s->guard);
    pthread_mutex_unlock(&s->guard);
    pthread_mutex_unlock(&s->guard);
}

void recursive_in_c11(void) {
    mtx_t m;
    mtx_init(&m, mtx_plain | mtx_recursive);
    mtx_lock(&m);
    mtx_lock(&m);
    mtx_unlock(&m);
    mtx_unlock(&m);
}

int wait_times_out_with_the_lock(pthread_mutex_t *m, pthread_cond_t *c, const struct timespec *t) {
    pthread_mutex_lock(m);
    while (!lookup(0))
        if (pthread_cond_timedwait(c, m, t) != 0)
            return -1; // { dg-warning "lock-held" }
    pthread_mutex_unlock(m);
    return 0;
}

void relocks_after_a_wait(pthread_mutex_t *m, pthread_cond_t *c) {
    pthread_mutex_lock(m);
    pthread_cond_wait(c, m);
    pthread_mutex_lock(m); // { dg-warning "lock-double" }
    pthread_mutex_unlock(m);
}
