#include <pthread.h>
struct shelf { int size; pthread_mutex_t mutex; };
struct shop { pthread_mutex_t till; struct shelf front, *back; int is_shared; };
void till_lock(struct shop *shop), till_unlock(struct shop *shop);
void front_lock(struct shop *shop), back_lock(struct shop *shop);
void shelf_unlock(struct shelf *shelf);
int till_trylock(struct shop *shop), till_try_plainly(struct shop *shop);
void lock_if(struct shop *shop, int is_wanted), unlock_if(struct shop *shop, int is_wanted);
void shared_lock(struct shop *shop), shared_unlock(struct shop *shop);
int shelf_size(struct shelf *shelf);
void shelf_pause(struct shelf *shelf);
void table_lock(void), table_unlock(void), table_touch(void);
