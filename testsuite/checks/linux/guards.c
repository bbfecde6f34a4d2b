// Scope guards and scoped pointers, under the names that Linux gives their functions.
// { dg-rules "default.ast" }
typedef struct {
    int word;
} spinlock_t;
void spin_lock(spinlock_t *), spin_unlock(spinlock_t *);
void *kzalloc(__SIZE_TYPE__, unsigned), kfree(const void *);

struct holder {
    spinlock_t *lock;
    char saved;
};

static inline struct holder class_spin_constructor(spinlock_t *lock) {
    struct holder made = {lock}, *self = &made;
    // As -ftrivial-auto-var-init does.
#if __GNUC__ >= 11
    __builtin_clear_padding(self);
#endif
    spin_lock(self->lock);
    return made;
}

static inline void class_spin_destructor(struct holder *self) {
    if (self->lock)
        spin_unlock(self->lock);
}

static inline void __free_kfree(void *variable) {
    kfree(*(void **)variable);
}

#define HOLD(name, lock) struct holder name __attribute__((cleanup(class_spin_destructor))) = class_spin_constructor(lock)
#define SCOPED __attribute__((cleanup(__free_kfree)))
#define no_free_ptr(p) ({ void *_kept = p; p = 0; _kept; })

struct queue {
    spinlock_t lock;
    int *slots;
};
static spinlock_t first, second;
int step(void);

int guard_covers_every_return(struct queue *q) {
    HOLD(held, &q->lock);
    if (step())
        return -5;
    return 0;
}

void guarded_lock_is_taken(struct queue *q) {
    HOLD(held, &q->lock);
    spin_lock(&q->lock); // { dg-warning "'q->lock' is taken while it is already held" }
}

void lock_is_taken_after_the_guard(struct queue *q) {
    {
        HOLD(held, &q->lock);
    }
    spin_lock(&q->lock);
    spin_unlock(&q->lock);
}

void guarded_lock_is_released(struct queue *q) {
    HOLD(held, &q->lock); // { dg-warning "'q->lock' is released while it is not held" }
    if (step())
        spin_unlock(&q->lock);
}

void guarded_lock_is_dropped_for_a_while(struct queue *q) {
    HOLD(held, &q->lock);
    spin_unlock(&q->lock);
    step();
    spin_lock(&q->lock);
}

void inner_guard_leaves_the_outer_lock_held(struct queue *q, struct queue *other) {
    HOLD(outer, &q->lock);
    {
        HOLD(inner, &other->lock);
    }
    spin_lock(&q->lock); // { dg-warning "lock-double" }
}

void inspect(struct holder *);

void guard_is_out_of_sight(struct queue *q) {
    HOLD(held, &q->lock);
    inspect(&held);
}

int plain_lock_outlives_a_guard(struct queue *q) {
    spin_lock(&second);
    {
        HOLD(held, &q->lock);
        inspect(&held);
    }
    if (step())
        return -5; // { dg-warning "'second' is still held" }
    spin_unlock(&second);
    return 0;
}

void one_order(void) {
    HOLD(outer, &first);
    HOLD(inner, &second);
}

void other_order(void) {
    HOLD(outer, &second);
    HOLD(inner, &first); // { dg-warning "'first' is taken while 'second' is held" }
}

int *scoped_pointer_is_returned(void) {
    int *slots SCOPED = kzalloc(8, 0);
    return slots; // { dg-warning "'slots' is returned, but is freed on the way out" }
}

int *scoped_pointer_is_given_up(void) {
    int *slots SCOPED = kzalloc(8, 0);
    if (!slots || step())
        return 0;
    return no_free_ptr(slots);
}

int pointer_is_used_once_given_up(struct queue *q) {
    int *slots SCOPED = kzalloc(8, 0);
    if (!slots)
        return -12;
    q->slots = no_free_ptr(slots);
    return slots[0]; // { dg-warning "null-deref" }
}

int new_owner_is_used(struct queue *q) {
    int *slots SCOPED = kzalloc(8, 0);
    if (!slots)
        return -12;
    q->slots = no_free_ptr(slots);
    return q->slots[0];
}

int cleanup_reads_no_value(void) {
    int *slots SCOPED; // { dg-warning "'slots' is read by its cleanup" }
    if (step())
        return -5;
    slots = kzalloc(8, 0);
    return slots ? 0 : -12;
}

int cleanup_reads_null(void) {
    int *slots SCOPED = 0;
    if (step())
        return -5;
    slots = kzalloc(8, 0);
    return slots ? 0 : -12;
}

static int *grown(int *slots, int is_full) {
    if (!is_full)
        return slots;
    kfree(slots);
    return kzalloc(16, 0);
}

void an_earlier_call_returned_it(void) {
    int *(*grow)(int *, int) = grown;
    kfree(grown(grown(kzalloc(8, 0), 0), 1));
    kfree(grow(grow(kzalloc(8, 0), 0), 1));
}
