// Locks that Linux takes on a condition.
// { dg-rules "lock.ast" }
struct mutex {
    long owner;
};
void mutex_lock(struct mutex *), mutex_unlock(struct mutex *), rtnl_unlock(void);
int mutex_trylock(struct mutex *), mutex_lock_killable(struct mutex *);
_Bool refcount_dec_and_mutex_lock(int *, struct mutex *), refcount_dec_and_rtnl_lock(int *);

struct node {
    int users;
    struct mutex lock;
};
static struct mutex registry, journal;
int unlink_node(struct node *);

int last_user_unlinks(struct node *n) {
    if (!refcount_dec_and_mutex_lock(&n->users, &registry))
        return 0;
    int error = unlink_node(n);
    mutex_unlock(&registry);
    return error;
}

int last_user_fails(struct node *n) {
    if (!refcount_dec_and_mutex_lock(&n->users, &registry))
        return 0;
    if (unlink_node(n))
        return -5; // { dg-warning "'registry' is still held" }
    mutex_unlock(&registry);
    return 0;
}

void every_user_unlocks(struct node *n) {
    if (refcount_dec_and_mutex_lock(&n->users, &n->lock))
        unlink_node(n);
    mutex_unlock(&n->lock); // { dg-warning "lock-unheld" }
}

void lock_is_no_argument(struct node *n) {
    if (refcount_dec_and_rtnl_lock(&n->users))
        rtnl_unlock();
}

void lock_is_no_argument_and_not_taken(struct node *n) {
    if (!refcount_dec_and_rtnl_lock(&n->users))
        rtnl_unlock(); // { dg-warning "'rtnl' is released while it is not held" }
    else
        rtnl_unlock();
}

void holder_waits_for_itself(struct node *n) {
    mutex_lock(&n->lock);
    if (mutex_lock_killable(&n->lock) == 0) // { dg-warning "lock-double" }
        unlink_node(n);
    mutex_unlock(&n->lock);
}

void holder_only_tries(struct node *n) {
    mutex_lock(&n->lock);
    if (mutex_trylock(&n->lock))
        unlink_node(n);
    mutex_unlock(&n->lock);
}

void registry_then_journal(void) {
    mutex_lock(&registry);
    mutex_lock(&journal);
    mutex_unlock(&journal);
    mutex_unlock(&registry);
}

void journal_then_registry(struct node *n) {
    mutex_lock(&journal);
    if (refcount_dec_and_mutex_lock(&n->users, &registry)) // { dg-warning "lock-order" }
        mutex_unlock(&registry);
    mutex_unlock(&journal);
}

static inline int kref_put_mutex(int *users, void (*last)(int *), struct mutex *lock) {
    int is_last = refcount_dec_and_mutex_lock(users, lock);
    if (is_last)
        last(users);
    return is_last;
}

void ends_elsewhere(int *);

static void ends_and_unlocks(int *users) {
    mutex_unlock(&registry);
}

void callback_unlocks(struct node *n) {
    kref_put_mutex(&n->users, ends_and_unlocks, &registry);
}

void callback_is_elsewhere(struct node *n) {
    kref_put_mutex(&n->users, ends_elsewhere, &n->lock);
}

void callback_and_caller_unlock(struct node *n) {
    if (kref_put_mutex(&n->users, ends_and_unlocks, &registry))
        mutex_unlock(&registry); // { dg-warning "lock-unheld" }
}
