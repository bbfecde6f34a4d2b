#include "sync.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static int touches;

void till_lock(struct shop *shop) { pthread_mutex_lock(&shop->till); }
void till_unlock(struct shop *shop) { pthread_mutex_unlock(&shop->till); }
void front_lock(struct shop *shop) { pthread_mutex_lock(&shop->front.mutex); }
void back_lock(struct shop *shop) { pthread_mutex_lock(&shop->back->mutex); }
void shelf_unlock(struct shelf *shelf) { pthread_mutex_unlock(&shelf->mutex); }
int till_trylock(struct shop *shop) { return pthread_mutex_trylock(&shop->till) == 0; }
int till_try_plainly(struct shop *shop) { return pthread_mutex_trylock(&shop->till); }
void lock_if(struct shop *shop, int is_wanted) { if (is_wanted) till_lock(shop); }
void unlock_if(struct shop *shop, int is_wanted) { if (is_wanted) till_unlock(shop); }
void shared_lock(struct shop *shop) { if (shop->is_shared) till_lock(shop); }
void shared_unlock(struct shop *shop) { if (shop->is_shared) till_unlock(shop); }
int shelf_size(struct shelf *shelf) {
    pthread_mutex_lock(&shelf->mutex);
    int size = shelf->size;
    pthread_mutex_unlock(&shelf->mutex);
    return size;
}
void shelf_pause(struct shelf *shelf) { pthread_mutex_unlock(&shelf->mutex); pthread_mutex_lock(&shelf->mutex); }
void table_lock(void) { pthread_mutex_lock(&guard); }
void table_unlock(void) { pthread_mutex_unlock(&guard); }
void table_touch(void) { table_lock(); touches++; table_unlock(); }
