// Values that a loop releases or keeps, hooks with an initial value, and pointers that come back.
// { dg-rules "memory.ast" }
#include <stdio.h>
#include <stdlib.h>

extern int fails(void);

void skips_the_loop_that_keeps_it(char **slots, int count) {
    char *name = malloc(8);
    for (int i = 0; i < count; i++)
        slots[i] = name;
}

void passes_a_loop_that_only_reads_it(int count) {
    char *name = calloc(8, 1);
    for (int i = 0; i < count; i++)
        printf("%p", name);
} // { dg-warning "memory-leak" }

int returns_from_within_the_loop(char **slots, int count) {
    char *name = malloc(8);
    for (int i = 0; i < count; i++) {
        if (fails())
            return -1; // { dg-warning "memory-leak" }
        slots[i] = name;
    }
    return 0;
}

void *(*obtain)(size_t) = malloc;
void (*give_back)(void *) = free;

int allocates_through_a_hook(void) {
    char *block = obtain(8);
    if (fails())
        return -1; // { dg-warning "memory-leak" }
    give_back(block);
    return 0;
}

char *keeps_the_result_of_a_choice(FILE *input) {
    char *room = malloc(80);
    char *line = room ? fgets(room, 80, input) : NULL;
    if (!line)
        free(room);
    return line; // { dg-bogus "memory-leak" "" { xfail *-*-* } }
}

char *keeps_the_result_of_fgets(FILE *input) {
    char *room = malloc(80);
    if (!room)
        return NULL;
    char *line = fgets(room, 80, input);
    if (!line)
        free(room);
    return line;
}

void tests_after_use(void) {
    int *cell = malloc(sizeof *cell);
    *cell = 1;
    if (cell)
        free(cell);
}

static int header_size(const char *text) {
    return text[-1] ? 4 : 8;
}

static void text_free(char *text) {
    free(text - header_size(text));
}

void frees_behind_a_header(int size) {
    char *block = malloc(64);
    if (block)
        text_free(block + size);
}

struct entry {
    struct entry *left, *right;
    int key;
};

static struct entry *insert(struct entry **root, struct entry *entry) {
    struct entry *at = *root, *parent = NULL;
    for (; at; at = entry->key < at->key ? at->left : at->right) {
        if (at->key == entry->key)
            return at;
        parent = at;
    }
    *(!parent ? root : entry->key < parent->key ? &parent->left
                                                : &parent->right) = entry;
    return NULL;
}

void takes_an_insertion_to_succeed(struct entry **root) {
    struct entry *entry = calloc(1, sizeof *entry);
    if (entry)
        insert(root, entry);
}

int sees_an_insertion_fail(struct entry **root) {
    struct entry *entry = calloc(1, sizeof *entry);
    if (entry && insert(root, entry))
        return -1; // { dg-warning "memory-leak" }
    return 0;
}

static struct entry *insert_and_count(struct entry **root, struct entry *entry, long *counts) {
    if (*root)
        return *root;
    counts[0]++, counts[1]++, counts[2]++, counts[3]++, counts[4]++;
    *root = entry;
    counts[5]++, counts[6]++, counts[7]++, counts[8]++, counts[9]++;
    return NULL;
}

void takes_a_long_insertion_to_succeed(struct entry **root, long *counts) {
    struct entry *entry = calloc(1, sizeof *entry);
    if (entry)
        insert_and_count(root, entry, counts);
}
