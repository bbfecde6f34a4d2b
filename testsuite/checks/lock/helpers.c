// Locks that cross calls.
// { dg-rules "lock.ast" }
#include <pthread.h>

struct cache {
    pthread_mutex_t lock;
    int closed, hits;
};
extern int evict(void);

static void enter(struct cache *c) {
    pthread_mutex_lock(&c->lock);
}

static void leave(struct cache *c) {
    pthread_mutex_unlock(&c->lock);
}

static int enter_if_open(struct cache *c) {
    enter(c);
    if (c->closed) {
        leave(c);
        return -1;
    }
    return 0;
}

static void count_hit(struct cache *c) {
    enter(c);
    c->hits++;
    leave(c);
}

static void leave_at_exit(struct cache **c) {
    leave(*c);
}

void result_says_whether_it_is_held(struct cache *c) {
    if (enter_if_open(c) < 0)
        return;
    c->hits = 0;
    leave(c);
}

void releases_what_the_helper_gave_back(struct cache *c) {
    if (enter_if_open(c) < 0) {
        leave(c); // { dg-warning "lock-unheld" }
        return;
    }
    leave(c);
}

int wrapped_lock_kept_on_failure(struct cache *c) {
    enter(c);
    if (evict() < 0)
        return -1; // { dg-warning "lock-held" }
    leave(c);
    return 0;
}

void calls_a_locking_helper_while_holding(struct cache *c) {
    enter(c);
    count_hit(c); // { dg-warning "lock-double" }
    leave(c);
}

void calls_a_locking_helper_afterwards(struct cache *c) {
    enter(c);
    evict();
    leave(c);
    count_hit(c);
}

void calls_a_locking_helper_on_another(struct cache *c, struct cache *parent) {
    enter(c);
    count_hit(parent);
    leave(c);
}

void releases_through_a_pointer(struct cache *c) {
    void (*finish)(struct cache *) = leave;
    enter(c);
    finish(c);
}

void relocks_through_a_pointer(struct cache *c) {
    void (*visit)(struct cache *) = count_hit;
    enter(c);
    visit(c); // { dg-warning "lock-double" }
    leave(c);
}

int guard_covers_every_return(struct cache *c) {
    enter(c);
    struct cache *guard __attribute__((cleanup(leave_at_exit))) = c;
    if (guard->closed)
        return -1;
    return evict();
}

void guard_after_a_manual_release(struct cache *c) {
    enter(c);
    struct cache *guard __attribute__((cleanup(leave_at_exit))) = c; // { dg-warning "lock-unheld" }
    leave(guard);
}

void cache_lock_shared(struct cache *c) {
    pthread_mutex_lock(&c->lock);
}

int cache_trylock(struct cache *c) {
    return pthread_mutex_trylock(&c->lock) == 0;
}

void finishes_for_its_caller(struct cache *c) {
    c->closed = 1;
    pthread_mutex_unlock(&c->lock);
}

void recurses_while_holding(struct cache *c, int depth) {
    enter(c);
    if (depth > 0)
        recurses_while_holding(c, depth - 1); // { dg-warning "lock-double" }
    leave(c);
}

static void enter_both(struct cache *a, struct cache *b) {
    if (a > b) {
        struct cache *first = b;
        b = a;
        a = first;
    }
    pthread_mutex_lock(&a->lock);
    pthread_mutex_lock(&b->lock);
}

void retakes_in_order(struct cache *a, struct cache *b) {
    enter(a);
    leave(a);
    enter_both(a, b);
    leave(a);
    leave(b);
}

static void leave_and_stop(struct cache *c) {
    leave(c);
    __builtin_abort();
}

void releases_again_on_the_way_down(struct cache *c) {
    count_hit(c);
    if (evict())
        leave_and_stop(c); // { dg-warning "lock-unheld" }
}

extern void cache_lock_elsewhere(pthread_mutex_t *lock);

static void count_and_retake(struct cache *c, struct cache *other) {
    count_hit(other);
    cache_lock_elsewhere(&c->lock);
}

void releases_what_a_callee_retook(struct cache *c, struct cache *other) {
    count_hit(c);
    count_and_retake(c, other);
    leave(c);
}
