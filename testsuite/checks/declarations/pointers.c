// Declarations of function pointers, in globals and in members.
extern void *(*app_malloc)(unsigned long);
extern void (*app_free)(void *);
extern struct {
    void (*lock)(int, void *), (*unlock)(int, void *);
} hooks, others;
struct operations {
    void (*release)(int, void *);
};
struct device {
    struct operations *ops, *spare;
};
typedef struct heap {
    int *(*take)(void);
    void (*give)(int *);
} Heap;
int work(void);

int loses(void) {
    int *p = app_malloc(sizeof *p);
    if (!p)
        return -1;
    return *p = 1; // { dg-warning "memory-leak" }
}

void frees(void) {
    (*app_free)(app_malloc(1));
}

int *does_not_test(void) {
    int *p = app_malloc(sizeof *p);
    *p = 1; // { dg-warning "null-unchecked" }
    return p;
}

void has_own_pointer(void (*app_free)(void *), void *p) {
    app_free(p);
    app_free(p);
}

int keeps_lock(void *lock) {
    hooks.lock(0, lock);
    if (work())
        return -1; // { dg-warning "lock-held" }
    hooks.unlock(0, lock);
    return 0;
}

void uses_other_variable(void *lock) {
    others.lock(0, lock);
    others.lock(0, lock);
}

void frees_by_member(struct device *device, void *p) {
    device->ops->release(0, p);
    device->ops->release(1, p); // { dg-warning "double-free" }
}

void uses_other_member(struct device *device, void *p) {
    device->spare->release(0, p);
    device->spare->release(1, p);
}

int goes_by_type(const Heap *from) {
    int *p = from->take();
    from->give(p);
    return *p; // { dg-warning "use-after-free" }
}

void pairs_by_type(Heap *from) {
    int *p = from->take();
    *p = 1;
    from->give(p);
}

#include <pthread.h>

static void take_mutex(int how, void *mutex) {
    pthread_mutex_lock(mutex);
}

static void leave_mutex(int how, void *mutex) {
    pthread_mutex_unlock(mutex);
}

void calls_target_too(void *mutex) {
    take_mutex(0, mutex);
    leave_mutex(0, mutex);
    hooks.lock = take_mutex;
    hooks.unlock = leave_mutex;
    hooks.lock(0, mutex);
    hooks.unlock(0, mutex);
}

static void drop_directly(int how, void *p) {
    __builtin_free(p);
}

static const struct operations direct = {drop_directly};

void calls_constant_target(void *p, void *q) {
    const struct operations *ops = &direct;
    drop_directly(0, p);
    ops->release(0, q);
}
