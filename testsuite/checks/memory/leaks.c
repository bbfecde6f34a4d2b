// Where the last reference to a block is lost.
// { dg-rules "memory.ast" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern int parse(const char *text);

int second_allocation_fails(size_t n) {
    char *keys = malloc(n);
    if (!keys)
        return -1;
    char *values = malloc(n);
    if (!values)
        return -1; // { dg-warning "memory-leak" }
    free(values);
    free(keys);
    return 0;
}

int both_tested_at_once(size_t n) {
    char *keys = malloc(n), *values = malloc(n);
    int ok = keys && values;
    free(keys);
    free(values);
    return ok;
}

void result_is_dropped(const char *name) {
    parse(strdup(name)); // { dg-warning "memory-leak" }
}

void pointer_is_cleared(size_t n) {
    char *row = calloc(n, 1);
    parse(row);
    row = NULL; // { dg-warning "memory-leak" }
    free(row);
}

void inner_block_ends(const char *name) {
    if (name) {
        char *copy = strndup(name, 8);
        parse(copy);
    } // { dg-warning "memory-leak" }
    parse("");
}

void only_the_last_round_is_freed(const char **names, int count) {
    char *copy = NULL;
    for (int i = 0; i < count; i++)
        copy = strdup(names[i]); // { dg-warning "memory-leak" }
    free(copy);
}

void each_round_frees_the_last(const char **names, int count) {
    char *copy = NULL;
    for (int i = 0; i < count; i++) {
        free(copy);
        copy = strdup(names[i]);
    }
    free(copy);
}

size_t library_calls_do_not_keep_it(const char *name) {
    char *line = malloc(64);
    if (!line)
        return 0;
    snprintf(line, 64, "%s:", name);
    puts(line);
    return strlen(line); // { dg-warning "memory-leak" }
}

char *returned_through_strcpy(const char *name) {
    char *copy = malloc(strlen(name) + 1);
    return copy ? strcpy(copy, name) : NULL;
}

void *returned_past_its_header(size_t n) {
    size_t *block = malloc(sizeof *block + n);
    if (!block)
        return NULL;
    *block = n;
    return block + 1;
}

void exits_with_memory_in_use(const char *name) {
    char *copy = strdup(name);
    if (parse(copy) < 0)
        exit(1);
    free(copy);
}

int one_case_forgets(int format, const char *name) {
    char *copy = strdup(name);
    switch (format) {
    case 'a': parse(copy); break;
    case 'b': return -1; // { dg-warning "memory-leak" }
    }
    free(copy);
    return 0;
}

void swapped_then_freed(size_t n) {
    char *front = malloc(n), *back = malloc(n);
    char *spare = front;
    front = back;
    back = spare;
    free(front);
    free(back);
}

void aligned_block_is_lost(size_t n) {
    char *page = aligned_alloc(4096, n);
    parse(page);
} // { dg-warning "memory-leak" }
