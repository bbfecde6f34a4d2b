// Ways out of a function that do or do not release its lock.
// { dg-rules "lock.ast" }
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

struct ring {
    pthread_mutex_t lock;
    int slots[8];
    unsigned used;
};
extern int refill(int wanted);

int full_ring_returns_early(struct ring *r, int value) {
    pthread_mutex_lock(&r->lock);
    if (r->used == 8)
        return -ENOSPC; // { dg-warning "lock-held" }
    r->slots[r->used++] = value;
    pthread_mutex_unlock(&r->lock);
    return 0;
}

void search_returns_from_loop(struct ring *r, int value) {
    pthread_mutex_lock(&r->lock);
    for (unsigned i = 0; i < r->used; i++)
        if (r->slots[i] == value)
            return; // { dg-warning "lock-held" }
    r->slots[0] = value;
    pthread_mutex_unlock(&r->lock);
}

void search_breaks_from_loop(struct ring *r, int value) {
    pthread_mutex_lock(&r->lock);
    for (unsigned i = 0; i < r->used; i++)
        if (r->slots[i] == value)
            break;
    pthread_mutex_unlock(&r->lock);
}

int jumps_past_the_release(struct ring *r) {
    int error = -EIO;
    pthread_mutex_lock(&r->lock);
    if (refill(4) < 0)
        goto done;
    error = 0;
    pthread_mutex_unlock(&r->lock);
done:
    return error; // { dg-warning "lock-held" }
}

int jumps_to_the_release(struct ring *r, int wanted) {
    int error = -EINVAL;
    if (wanted > 8)
        goto done;
    pthread_mutex_lock(&r->lock);
    error = refill(wanted);
    if (error)
        goto release;
    r->used = wanted;
release:
    pthread_mutex_unlock(&r->lock);
done:
    return error;
}

int jumps_to_the_release_too_soon(struct ring *r, int wanted) {
    pthread_mutex_lock(&r->lock);
    unsigned used = r->used;
    pthread_mutex_unlock(&r->lock);
    if (used == 0)
        goto release;
    pthread_mutex_lock(&r->lock);
    r->used = wanted;
release:
    pthread_mutex_unlock(&r->lock); // { dg-warning "lock-unheld" }
    return used;
}

void released_in_one_branch(struct ring *r) {
    pthread_mutex_lock(&r->lock);
    if (r->used > 0) {
        r->used--;
        pthread_mutex_unlock(&r->lock);
    }
} // { dg-warning "lock-held" }

void released_in_both_branches(struct ring *r) {
    pthread_mutex_lock(&r->lock);
    if (r->used > 0) {
        r->used--;
        pthread_mutex_unlock(&r->lock);
    } else {
        pthread_mutex_unlock(&r->lock);
        refill(1);
    }
}

unsigned getter_forgets_to_release(struct ring *r) {
    pthread_mutex_lock(&r->lock);
    return r->used; // { dg-warning "lock-held" }
}

void takes_instead_of_releasing(struct ring *r) {
    pthread_mutex_lock(&r->lock);
    r->used = 0;
    pthread_mutex_lock(&r->lock); // { dg-warning "lock-double" }
    pthread_mutex_unlock(&r->lock);
}

void aborts_while_holding(struct ring *r) {
    pthread_mutex_lock(&r->lock);
    switch (r->used) {
    case 0: pthread_mutex_unlock(&r->lock); return;
    case 1: pthread_mutex_unlock(&r->lock); break;
    default: abort();
    }
}
