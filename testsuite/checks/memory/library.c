// Functions of the C library that allocate in ways of their own.
// { dg-rules "memory.ast" }
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

extern int parse(const char *text);

int growth_fails_and_old_block_is_lost(size_t n) {
    char *text = malloc(16);
    if (!text)
        return -1;
    char *wider = realloc(text, n + 16);
    if (!wider)
        return -1; // { dg-warning "memory-leak" }
    free(wider);
    return 0;
}

void old_block_freed_after_growth(char *text, size_t n) {
    char *wider = realloc(text, n + 1);
    if (!wider)
        return;
    free(text); // { dg-warning "double-free" }
    free(wider);
}

char *old_block_read_after_growth(char *text, size_t n) {
    char *wider = realloc(text, n + 2);
    if (wider)
        wider[1] = text[0]; // { dg-warning "use-after-free" }
    return wider;
}

char *grows_from_nothing(int rounds) {
    char *text = NULL;
    for (int i = 1; i <= rounds; i++) {
        char *wider = realloc(text, i * 16);
        if (!wider) {
            free(text);
            return NULL;
        }
        text = wider;
    }
    return text;
}

char *shrinks_if_it_can(char *text, size_t n) {
    char *tight = realloc(text, n + 1);
    return tight ? tight : text;
}

void lines_share_one_buffer(FILE *in) {
    char *line = NULL;
    size_t size = 0;
    while (getline(&line, &size, in) > 0)
        parse(line);
    free(line);
}

int bad_field_ends_the_loop(FILE *in) {
    char *field = NULL;
    size_t size = 0;
    while (getdelim(&field, &size, ',', in) != -1)
        if (parse(field) < 0)
            return -1; // { dg-warning "memory-leak" }
    free(field);
    return 0;
}

int formatted_text_is_lost(int id) {
    char *name;
    if (asprintf(&name, "job-%d", id) < 0)
        return -1;
    return parse(name); // { dg-warning "memory-leak" }
}

int failed_format_allocates_nothing(int id) {
    char *name;
    if (asprintf(&name, "job-%d", id) == -1)
        return -1;
    int status = parse(name);
    free(name);
    return status;
}

int resolved_path_is_lost(const char *path) {
    char *full = realpath(path, NULL);
    return full ? parse(full) : -1; // { dg-warning "memory-leak" }
}

int resolved_into_own_buffer(const char *path) {
    char room[4096];
    char *full = realpath(path, room);
    return full ? parse(full) : -1;
}

int failed_alignment_allocates_nothing(size_t n) {
    void *page;
    if (posix_memalign(&page, 4096, n) != 0)
        return -1;
    free(page);
    return 0;
}

int aligned_page_is_lost(size_t n) {
    void *page;
    if (posix_memalign(&page, 4096, n) != 0)
        return -1;
    return parse(page); // { dg-warning "memory-leak" }
}

int environment_keeps_the_string(int id) {
    char *entry;
    return asprintf(&entry, "JOB=%d", id) < 0 ? -1 : putenv(entry);
}
