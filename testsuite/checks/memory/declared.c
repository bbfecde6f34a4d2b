// Allocators known by attribute or from the Linux kernel, and cleanups.
// { dg-rules "memory.ast" }
#include <stdlib.h> // { dg-require-gcc 11 }

struct image;
void image_close(struct image *);
__attribute__((malloc, malloc(image_close))) struct image *image_open(int width);
int image_width(const struct image *);
__attribute__((access(read_only, 1))) int checksum(void *bytes);
void *kmalloc(size_t, unsigned), *kzalloc(size_t, unsigned), *vmalloc(size_t);
char *kstrdup(const char *, unsigned);
void kfree(const void *), vfree(const void *);
void *devm_kzalloc(void *device, size_t, unsigned);
int probe(const void *state);

static void free_pointee(void *slot) {
    free(*(void **)slot);
}

#define AUTO_FREE __attribute__((cleanup(free_pointee)))

int attribute_pair_is_lost(void) {
    struct image *i = image_open(8);
    return i ? image_width(i) : 0; // { dg-warning "memory-leak" }
}

void attribute_pair_is_balanced(void) {
    struct image *i = image_open(8);
    if (i)
        image_close(i);
}

int attribute_pair_used_afterwards(void) {
    struct image *i = image_open(8);
    if (!i)
        return 0;
    image_close(i);
    return image_width(i); // { dg-warning "use-after-free" }
}

int read_only_access_does_not_keep(size_t n) {
    void *bytes = calloc(1, n);
    return checksum(bytes); // { dg-warning "memory-leak" }
}

int kernel_error_path(void) {
    void *state = kzalloc(32, 0);
    if (!state)
        return -12;
    if (probe(state))
        return -5; // { dg-warning "memory-leak" }
    kfree(state);
    return 0;
}

int kernel_ladder(const char *label) {
    int error = -12;
    char *name = kstrdup(label, 0);
    if (!name)
        goto out;
    void *table = vmalloc(1 << 20);
    if (!table)
        goto free_name;
    error = probe(table);
    vfree(table);
free_name:
    kfree(name);
out:
    return error;
}

int kernel_ladder_misses_a_rung(const char *label) {
    int error = -12;
    char *name = kstrdup(label, 0);
    if (!name)
        goto out;
    void *table = vmalloc(1 << 20);
    if (!table)
        goto out;
    error = probe(table);
    vfree(table);
    kfree(name);
out:
    return error; // { dg-warning "memory-leak" }
}

void kernel_frees_twice(void) {
    void *state = kmalloc(32, 0);
    if (probe(state))
        kfree(state);
    kfree(state); // { dg-warning "double-free" }
}

int device_owns_it(void *device) {
    return probe(devm_kzalloc(device, 32, 0));
}

void cleanup_in_each_round(int rounds) {
    while (rounds-- > 0) {
        AUTO_FREE char *row = malloc(8);
        if (probe(row))
            continue;
        checksum(row);
    }
}

char *cleanup_is_disarmed(void) {
    AUTO_FREE char *row = malloc(8);
    if (probe(row))
        return NULL;
    char *result = row;
    row = NULL;
    return result;
}

void cleanup_after_a_manual_free(void) {
    AUTO_FREE char *row = malloc(8); // { dg-warning "double-free" }
    free(row);
}
