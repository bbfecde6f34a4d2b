// A block that travels through other variables and functions.
// { dg-rules "memory.ast" }
#include <stdlib.h>

struct box {
    int tag;
    char *block;
};
union view {
    char *text;
    char *bytes;
};
static char *parked;
static int sink_frees;

static void free_indirect(char **slot) {
    free(*slot);
}

static void free_opaque(void *slot) {
    free(*(char **)slot);
}

static void free_third(char *slots[]) {
    free(slots[2]);
}

static void free_boxed(struct box b) {
    free(b.block);
}

static int peek_boxed(const struct box *b) {
    return b->block != NULL;
}

static void free_parked(void) {
    free(parked);
}

static void free_if_told(char *block) {
    if (sink_frees)
        free(block);
}

void pointer_to_pointer_frees(void) {
    char *block = malloc(4), **slot = &block;
    free(*slot);
}

void two_pointers_to_one_variable(char *block) {
    char **writer = &block, **reader = &block;
    free(*writer);
    free(*reader); // { dg-warning "double-free" }
}

void union_frees(void) {
    union view v;
    v.text = malloc(4);
    free(v.bytes);
}

char union_carries_a_freed_block(char *block) {
    union view v;
    free(block);
    v.text = block;
    return v.bytes[0]; // { dg-warning "use-after-free" }
}

void address_goes_to_a_helper(void) {
    char *block = malloc(4);
    free_indirect(&block);
}

void void_pointer_frees_again(char *block) {
    free(block);
    free_opaque(&block); // { dg-warning "double-free" }
}

void array_element_frees(void) {
    char *slots[4] = {0};
    slots[2] = malloc(4);
    free_third(slots);
}

void other_array_element_frees(void) {
    char *slots[4] = {0};
    slots[1] = malloc(4);
    free_third(slots);
} // { dg-warning "memory-leak" }

void struct_by_value_frees(void) {
    struct box b = {1, malloc(4)};
    free_boxed(b);
}

void struct_copy_frees_again(void) {
    struct box b = {1, malloc(4)}, copy = b;
    free(b.block);
    free_boxed(copy); // { dg-warning "double-free" }
}

int struct_is_only_read(void) {
    struct box b = {1, malloc(4)};
    return peek_boxed(&b); // { dg-warning "memory-leak" }
}

void global_frees(void) {
    parked = malloc(4);
    free_parked();
}

void global_frees_again(char *block) {
    parked = block;
    free(block);
    free_parked(); // { dg-warning "double-free" }
}

void static_flag_tells_it_to(void) {
    char *block = malloc(4);
    sink_frees = 1;
    free_if_told(block);
}

void static_flag_tells_it_not_to(void) {
    char *block = malloc(4);
    sink_frees = 0;
    free_if_told(block);
} // { dg-warning "memory-leak" }
