// Locks as the Linux kernel declares them.
// { dg-rules "lock.ast" }
typedef struct {
    int word;
} raw_spinlock_t;
typedef struct {
    raw_spinlock_t rlock;
} spinlock_t;
struct mutex {
    long owner;
};
struct rw_semaphore {
    long count;
};
void _raw_spin_lock(raw_spinlock_t *), _raw_spin_unlock(raw_spinlock_t *);
int _raw_spin_trylock(raw_spinlock_t *);
unsigned long _raw_spin_lock_irqsave(raw_spinlock_t *);
void _raw_spin_unlock_irqrestore(raw_spinlock_t *, unsigned long);
void mutex_lock(struct mutex *), mutex_unlock(struct mutex *);
int mutex_trylock(struct mutex *), mutex_lock_interruptible(struct mutex *);
void down_read(struct rw_semaphore *), up_read(struct rw_semaphore *);
#define spin_lock_irqsave(l, flags) ((flags) = _raw_spin_lock_irqsave(&(l)->rlock))
#define spin_unlock_irqrestore(l, flags) _raw_spin_unlock_irqrestore(&(l)->rlock, flags)
#define unlikely(x) __builtin_expect(!!(x), 0)

static inline void spin_lock(spinlock_t *l) {
    _raw_spin_lock(&l->rlock);
}

static inline void spin_unlock(spinlock_t *l) {
    _raw_spin_unlock(&l->rlock);
}

struct port {
    spinlock_t lock;
    struct mutex setup;
    struct rw_semaphore map;
    int dead;
};
extern int port_reset(struct port *);

int interrupts_stay_off(struct port *p) {
    unsigned long flags;
    spin_lock_irqsave(&p->lock, flags);
    if (unlikely(p->dead))
        return -19; // { dg-warning "lock-held" }
    spin_unlock_irqrestore(&p->lock, flags);
    return 0;
}

int interrupts_are_restored(struct port *p) {
    unsigned long flags;
    spin_lock_irqsave(&p->lock, flags);
    int error = port_reset(p);
    spin_unlock_irqrestore(&p->lock, flags);
    return error;
}

void spins_on_itself(struct port *p) {
    spin_lock(&p->lock);
    if (p->dead)
        spin_lock(&p->lock); // { dg-warning "lock-double" }
    spin_unlock(&p->lock);
}

void try_is_true_when_won(struct port *p) {
    if (!mutex_trylock(&p->setup))
        return;
    port_reset(p);
    mutex_unlock(&p->setup);
}

void spin_try_is_true_when_won(struct port *p) {
    if (_raw_spin_trylock(&p->lock.rlock))
        spin_unlock(&p->lock);
}

int try_won_then_fails(struct port *p) {
    if (!mutex_trylock(&p->setup))
        return -16;
    if (p->dead)
        return -19; // { dg-warning "lock-held" }
    mutex_unlock(&p->setup);
    return 0;
}

int interrupted_wait_holds_nothing(struct port *p) {
    if (mutex_lock_interruptible(&p->setup))
        return -512;
    port_reset(p);
    mutex_unlock(&p->setup);
    return 0;
}

int interrupted_wait_is_released(struct port *p) {
    int error = mutex_lock_interruptible(&p->setup);
    if (!error)
        error = port_reset(p);
    mutex_unlock(&p->setup); // { dg-warning "lock-unheld" }
    return error;
}

int semaphore_outlives_the_mutex(struct port *p) {
    down_read(&p->map);
    mutex_lock(&p->setup);
    int error = port_reset(p);
    mutex_unlock(&p->setup);
    if (error < 0)
        return error; // { dg-warning "lock-held" }
    up_read(&p->map);
    return 0;
}

void sleeps_for_a_caller_that_holds_it(struct port *p) {
    while (p->dead) {
        spin_unlock(&p->lock);
        port_reset(p);
        spin_lock(&p->lock);
    }
}
