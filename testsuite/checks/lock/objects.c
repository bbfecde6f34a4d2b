// Which expressions name one lock, and the order between locks.
// { dg-rules "lock.ast" }
#include <pthread.h>

struct link {
    pthread_mutex_t rx, tx;
    struct link *next;
};
extern void poll_link(void);
static pthread_mutex_t stripes[4], config, journal, users, groups, first, second;

void neighbouring_members(struct link *l) {
    pthread_mutex_lock(&l->rx);
    pthread_mutex_lock(&l->tx);
    pthread_mutex_unlock(&l->rx);
    pthread_mutex_unlock(&l->tx);
}

void releases_only_one_member(struct link *l) {
    pthread_mutex_lock(&l->rx);
    pthread_mutex_lock(&l->tx);
    pthread_mutex_unlock(&l->tx);
} // { dg-warning "lock-held" }

void alias_takes_it_again(struct link *l) {
    struct link *same = l;
    pthread_mutex_lock(&l->rx);
    pthread_mutex_lock(&same->rx); // { dg-warning "lock-double" }
    pthread_mutex_unlock(&l->rx);
}

void stripe_by_hash(unsigned hash) {
    pthread_mutex_lock(&stripes[hash % 4]);
    poll_link();
    pthread_mutex_unlock(&stripes[hash % 4]);
}

void every_stripe(void) {
    for (int i = 0; i < 4; i++)
        pthread_mutex_lock(&stripes[i]);
    poll_link();
    for (int i = 3; i >= 0; i--)
        pthread_mutex_unlock(&stripes[i]);
}

void same_stripe_twice(void) {
    pthread_mutex_lock(&stripes[1]);
    pthread_mutex_lock(stripes + 1); // { dg-warning "lock-double" }
    pthread_mutex_unlock(&stripes[1]);
}

void hand_over_hand(struct link *l) {
    pthread_mutex_lock(&l->rx);
    while (l->next) {
        struct link *next = l->next;
        pthread_mutex_lock(&next->rx);
        pthread_mutex_unlock(&l->rx);
        l = next;
    }
    pthread_mutex_unlock(&l->rx);
}

void ordered_by_address(struct link *a, struct link *b) {
    if (a < b) {
        pthread_mutex_lock(&a->tx);
        pthread_mutex_lock(&b->tx);
    } else {
        pthread_mutex_lock(&b->tx);
        pthread_mutex_lock(&a->tx);
    }
    pthread_mutex_unlock(&a->tx);
    pthread_mutex_unlock(&b->tx);
}

static void touch(pthread_mutex_t *m) {
    pthread_mutex_lock(m);
    pthread_mutex_unlock(m);
}

void config_before_journal(void) {
    pthread_mutex_lock(&config);
    touch(&journal);
    pthread_mutex_unlock(&config);
}

void journal_before_config(void) {
    pthread_mutex_lock(&journal);
    touch(&config); // { dg-warning "lock-order" }
    pthread_mutex_unlock(&journal);
}

void users_before_groups(void) {
    pthread_mutex_lock(&users);
    touch(&groups);
    pthread_mutex_unlock(&users);
}

void groups_then_users_in_turn(void) {
    touch(&groups);
    touch(&users);
}

void first_before_second(void) {
    pthread_mutex_lock(&first);
    touch(&second);
    pthread_mutex_unlock(&first);
}

void second_then_only_tries_first(void) {
    pthread_mutex_lock(&second);
    if (pthread_mutex_trylock(&first) == 0)
        pthread_mutex_unlock(&first);
    pthread_mutex_unlock(&second);
}
