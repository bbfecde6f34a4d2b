// As Linux declares them, in a header.
static inline void *ERR_PTR(long error) {
    return (void *)error;
}
static inline int IS_ERR(const void *pointer) {
    return (unsigned long)pointer >= -4095UL;
}

struct task {
    struct device *device;
};

static inline struct task *get_current(void) {
    struct task *task;
    __asm__("nop"
            : "=r"(task));
    return task;
}
