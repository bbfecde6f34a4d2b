#include "sync.h"

/* It has the name of the lock in sync.c, but is another one. */
static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;

int early_return(struct shop *shop, int n) {
    till_lock(shop);
    if (n < 0)
        return -1; // finds: lock-held
    till_unlock(shop);
    return 0;
}
void balanced(struct shop *shop) { till_lock(shop); till_unlock(shop); }
void taken_here_released_there(struct shop *shop) { pthread_mutex_lock(&shop->till); till_unlock(shop); }
void released_twice(struct shop *shop) {
    till_lock(shop);
    pthread_mutex_unlock(&shop->till);
    till_unlock(shop); // finds: lock-unheld
}

void nested_member(struct shop *shop) { front_lock(shop); shelf_unlock(&shop->front); }
void behind_a_pointer(struct shop *shop) { back_lock(shop); shelf_unlock(shop->back); }
int wrong_shelf(struct shop *shop, int n) {
    front_lock(shop);
    if (n) {
        shelf_unlock(shop->back);
        return -1; // finds: lock-held
    }
    shelf_unlock(&shop->front);
    return 0;
}

int callee_takes_it_again(struct shop *shop) {
    back_lock(shop);
    int size = shelf_size(shop->back); // finds: lock-double
    shelf_unlock(shop->back);
    return size;
}
int callee_takes_another(struct shop *shop) {
    back_lock(shop);
    int size = shelf_size(&shop->front);
    shelf_unlock(shop->back);
    return size;
}
void callee_drops_it_for_a_while(struct shop *shop) { front_lock(shop); shelf_pause(&shop->front); shelf_unlock(&shop->front); }

int tried_and_kept(struct shop *shop, int n) {
    if (!till_trylock(shop)) return 0;
    if (n)
        return -1; // finds: lock-held
    till_unlock(shop);
    return 0;
}
int tried(struct shop *shop) { if (!till_trylock(shop)) return -1; till_unlock(shop); return 0; }

void same_condition(struct shop *shop, int n) { lock_if(shop, n); unlock_if(shop, n); }
void same_member(struct shop *shop) { shared_lock(shop); shop->front.size++; shared_unlock(shop); }
void not_wanted(struct shop *shop) { till_lock(shop); lock_if(shop, 0); till_unlock(shop); }
void wanted(struct shop *shop) {
    till_lock(shop);
    lock_if(shop, 1); // finds: lock-double
    till_unlock(shop);
}
int conditional_early_return(struct shop *shop, int n) {
    shared_lock(shop);
    if (n)
        return -1; // finds: lock-held
    shared_unlock(shop);
    return 0;
}

int static_is_kept(int n) {
    table_lock();
    if (n)
        return -1; // finds: lock-held
    table_unlock();
    return 0;
}
void static_is_taken_again(void) {
    table_lock();
    table_touch(); // finds: lock-double
    table_unlock();
}
void static_is_free_again(void) { table_lock(); table_unlock(); table_touch(); }
void namesake_is_held(void) { pthread_mutex_lock(&guard); table_touch(); pthread_mutex_unlock(&guard); }

int tried_with_the_plain_result(struct shop *shop, int n) {
    if (till_try_plainly(shop) != 0) return 0;
    if (n)
        return -1; // finds: lock-held
    till_unlock(shop);
    return 0;
}
