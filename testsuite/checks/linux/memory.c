// Allocators and deallocators in the shapes that Linux 6.12 gives them.
// { dg-rules "default.ast" }
typedef unsigned int gfp_t;
typedef __SIZE_TYPE__ size_t;
#define GFP_KERNEL 0xcc0u
#define GFP_ZEROED 0x100u
#define GFP_INSISTENT 0x8000u

void *kmalloc_noprof(size_t, gfp_t), *kmalloc_array_noprof(size_t, size_t, gfp_t);
void *krealloc_array_noprof(void *, size_t, size_t, gfp_t);
const char *kstrdup_const(const char *, gfp_t);
void kfree(const void *), kfree_const(const void *), kvfree_sensitive(const void *, size_t);
void kvfree_call_rcu(void *head, void *object);
#define counted(call) ({ __typeof__(call) _made = call; _made; })
#define kmalloc(...) counted(kmalloc_noprof(__VA_ARGS__))
#define kcalloc(n, size, flags) counted(kmalloc_array_noprof(n, size, (flags) | GFP_ZEROED))
#define krealloc_array(...) counted(krealloc_array_noprof(__VA_ARGS__))
#define free_later(object)                      \
    do {                                        \
        __typeof__(object) _own = (object);     \
        if (_own)                               \
            kvfree_call_rcu(&_own->head, _own); \
    } while (0)

struct entry {
    int key;
    void *head;
    int *values;
};
int step(void);

int leak_is_named_after_the_variable(void) {
    int *values = kmalloc(8, GFP_KERNEL);
    if (!values)
        return -12;
    if (step())
        return -5; // { dg-warning "'values' is leaked" }
    kfree(values);
    return 0;
}

int const_pointer_is_freed(void) {
    int *values = kmalloc(8, GFP_KERNEL);
    if (!values)
        return -12;
    kvfree_sensitive(values, 8);
    return 0;
}

void dropped_result_is_named_after_the_macro(void) {
    kcalloc(2, 4, GFP_KERNEL); // { dg-warning {'kcalloc\(\.\.\.\)' is leaked} }
}

void member_is_never_tested(struct entry *e) {
    e->values = kcalloc(2, 4, GFP_KERNEL); // { dg-warning "'e->values' may be null and is never tested" }
}

void insistent_allocation_needs_no_test(struct entry *e) {
    e->values = kmalloc(4, GFP_KERNEL | GFP_INSISTENT);
    *e->values = 1;
}

int raw_memory_is_read(struct entry *e) {
    int *values = e->values = kmalloc(GFP_ZEROED, GFP_KERNEL);
    return values ? values[0] : 0; // { dg-warning "uninitialized" }
}

int zeroed_memory_is_read(struct entry *e, gfp_t flags) {
    int *values = e->values = kcalloc(2, 4, flags);
    return values ? values[0] : 0;
}

int flags_are_put_together(struct entry *e) {
    gfp_t flags = GFP_KERNEL | GFP_ZEROED;
    int *values = e->values = kmalloc(8, flags);
    return values ? values[0] : 0;
}

int moved_array_is_read(struct entry *e, int *old) {
    e->values = krealloc_array(old, 4, 4, GFP_KERNEL);
    return e->values ? old[0] : 0; // { dg-warning "use-after-free" }
}

int unmoved_array_is_read(struct entry *e, int *old) {
    e->values = krealloc_array(old, 4, 4, GFP_KERNEL);
    return e->values ? 0 : old[0];
}

static void drop_label(const char *label) {
    kfree_const(label);
}

void constants_are_spared(void) {
    static const char fixed[] = "fixed";
    kfree_const("literal");
    drop_label(fixed);
}

void the_stack_is_not_spared(void) {
    char label[4] = "abc";
    kfree_const(label); // { dg-warning "free-nonheap" }
}

void label_is_freed_twice(const char *text) {
    const char *label = kstrdup_const(text, GFP_KERNEL);
    drop_label(label);
    kfree_const(label); // { dg-warning "double-free" }
}

int register_label(const char *);

int const_label_may_be_kept(const char *text) {
    const char *label = kstrdup_const(text, GFP_KERNEL);
    if (!label)
        return -12;
    int error = register_label(label);
    if (error)
        kfree_const(label);
    return error;
}

int const_label_is_lost(const char *text) {
    const char *label = kstrdup_const(text, GFP_KERNEL);
    return label ? label[0] : 0; // { dg-warning "memory-leak" }
}

_Bool refcount_dec_and_test(int *);

void last_reference_frees(void) {
    struct entry *e = kcalloc(1, sizeof *e, GFP_KERNEL);
    if (e && refcount_dec_and_test(&e->key))
        kfree(e);
}

int reader_goes_on(void) {
    struct entry *e = kcalloc(1, sizeof *e, GFP_KERNEL);
    if (!e)
        return -12;
    free_later(e);
    return e->key;
}

void freed_later_and_now(struct entry *e) {
    free_later(e);
    kfree(e); // { dg-warning "'e' is freed twice" }
}

void freed_now_and_later(struct entry *e) {
    kfree(e);
    free_later(e); // { dg-warning "double-free" }
}

// Outside the kernel's headers, this name says nothing.
void bitmap_free(unsigned long *map);

unsigned long another_projects_bitmap(void) {
    unsigned long map[2] = {0};
    bitmap_free(map);
    return map[0];
}
