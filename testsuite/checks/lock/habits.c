// Habits of real code that once gave false alarms, beside real faults.
// { dg-rules "lock.ast" }
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>

struct ops {
    void *commit;
};
struct node {
    pthread_mutex_t lock;
    struct node *parent;
    struct ops *ops;
    unsigned features;
    unsigned shared : 1, dirty : 1;
    int users;
};
int work(struct node *), drop_reference(struct node *);
bool node_is_shared(const struct node *);
struct node *lookup(int), *current_node(void);
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;

void compares_with_the_failure_code(void) {
    if (pthread_mutex_trylock(&gate) == EBUSY)
        return;
    pthread_mutex_unlock(&gate);
}

void asks_an_unknown_function_twice(struct node *n) {
    if (node_is_shared(n))
        pthread_mutex_lock(&n->lock);
    work(n);
    if (node_is_shared(n))
        pthread_mutex_unlock(&n->lock);
}

static bool atomic(const struct node *n) {
    return (n->features & 16) || (n->ops && n->ops->commit);
}

void asks_a_compound_question_twice(struct node *n) {
    if (!atomic(n))
        pthread_mutex_lock(&n->lock);
    work(n);
    if (!atomic(n))
        pthread_mutex_unlock(&n->lock);
}

void tests_a_bit_field_twice(struct node *n) {
    if (n->shared)
        pthread_mutex_lock(&n->lock);
    n->dirty = 1;
    if (n->shared)
        pthread_mutex_unlock(&n->lock);
}

void tests_two_bit_fields(struct node *n) {
    if (n->shared)
        pthread_mutex_lock(&n->lock);
    if (n->dirty && n->shared)
        pthread_mutex_unlock(&n->lock);
} // { dg-warning "lock-held" }

void takes_it_twice_if_both_are_set(struct node *n) {
    if (n->dirty && n->shared) {
        pthread_mutex_lock(&gate);
        pthread_mutex_lock(&gate); // { dg-warning "lock-double" }
        pthread_mutex_unlock(&gate);
    }
}

static void leave_current(void) {
    pthread_mutex_unlock(&current_node()->lock);
}

void is_released_under_another_name(struct node *n) {
    pthread_mutex_lock(&n->parent->lock);
    if (n->users)
        leave_current();
    else
        pthread_mutex_unlock(&n->parent->lock);
}

struct node *returns_what_it_holds(int key) {
    struct node *n = lookup(key);
    if (!n)
        return (struct node *)-2L;
    pthread_mutex_lock(&n->lock);
    return n;
}

static void tear_down(struct node *n) {
    pthread_mutex_lock(&n->lock);
    pthread_mutex_unlock(&n->lock);
}

static void put(struct node *n) {
    if (drop_reference(n))
        tear_down(n);
}

void drops_a_reference_that_is_not_the_last(struct node *n) {
    pthread_mutex_lock(&n->lock);
    put(n);
    pthread_mutex_unlock(&n->lock);
}

void never_releases_at_any_return(struct node *n) {
    pthread_mutex_lock(&gate);
    if (work(n))
        return; // { dg-warning "lock-held" }
    n->users++;
}

void releases_a_new_lock(void) {
    pthread_mutex_t fresh;
    pthread_mutex_init(&fresh, 0);
    pthread_mutex_unlock(&fresh); // { dg-warning "lock-unheld" }
}

void run_queued(struct node *, bool *locked);

void shares_a_flag_with_its_callee(struct node *n) {
    bool locked = pthread_mutex_trylock(&n->lock) == 0;
    run_queued(n, &locked);
    if (locked)
        pthread_mutex_unlock(&n->lock);
}
