// Locks that may not be won: try-locks and timed locks.
// { dg-rules "lock.ast" }
#include <errno.h>
#include <pthread.h>
#include <threads.h>

extern int flush(void);
extern void back_off(void);

void try_then_release(pthread_mutex_t *m) {
    if (pthread_mutex_trylock(m) == 0) {
        flush();
        pthread_mutex_unlock(m);
    }
}

void try_read_the_wrong_way_round(pthread_mutex_t *m) {
    if (!pthread_mutex_trylock(m))
        return; // { dg-warning "lock-held" }
    back_off();
}

void releases_after_losing(pthread_mutex_t *m) {
    if (pthread_mutex_trylock(m) != 0) {
        back_off();
        pthread_mutex_unlock(m); // { dg-warning "lock-unheld" }
        return;
    }
    pthread_mutex_unlock(m);
}

void spins_until_won(pthread_mutex_t *m) {
    while (pthread_mutex_trylock(m))
        back_off();
    flush();
    pthread_mutex_unlock(m);
}

void counts_contention(pthread_mutex_t *m, long *waits) {
    if (pthread_mutex_trylock(m) != 0) {
        pthread_mutex_lock(m);
        ++*waits;
    }
    pthread_mutex_unlock(m);
}

int trying_what_is_held_does_not_block(pthread_mutex_t *m) {
    pthread_mutex_lock(m);
    int busy = pthread_mutex_trylock(m) == EBUSY;
    pthread_mutex_unlock(m);
    return busy;
}

int timed_wait_gives_up(pthread_mutex_t *m, const struct timespec *until) {
    int error = pthread_mutex_timedlock(m, until);
    if (error)
        return -error;
    flush();
    pthread_mutex_unlock(m);
    return 0;
}

int timed_wait_won_then_fails(pthread_mutex_t *m, const struct timespec *until) {
    if (pthread_mutex_timedlock(m, until) != 0)
        return -ETIMEDOUT;
    if (flush() < 0)
        return -EIO; // { dg-warning "lock-held" }
    pthread_mutex_unlock(m);
    return 0;
}

void c11_try_compared_by_name(mtx_t *m) {
    if (mtx_trylock(m) != thrd_success)
        return;
    flush();
    mtx_unlock(m);
}

void c11_timed_released_twice(mtx_t *m, const struct timespec *until) {
    if (mtx_timedlock(m, until) != thrd_success)
        return;
    if (flush())
        mtx_unlock(m);
    mtx_unlock(m); // { dg-warning "lock-unheld" }
}

void spin_try_kept(pthread_spinlock_t *s) {
    if (pthread_spin_trylock(s))
        return;
    if (flush() == 0)
        pthread_spin_unlock(s);
} // { dg-warning "lock-held" }

void backs_off_to_avoid_deadlock(pthread_mutex_t *outer, pthread_mutex_t *inner) {
    for (;;) {
        pthread_mutex_lock(outer);
        if (pthread_mutex_trylock(inner) == 0)
            break;
        pthread_mutex_unlock(outer);
    }
    pthread_mutex_unlock(inner);
    pthread_mutex_unlock(outer);
}
