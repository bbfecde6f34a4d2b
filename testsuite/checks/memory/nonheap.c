// Freeing what no allocator gave out.
// { dg-rules "memory.ast" }
#include <alloca.h>
#include <stdlib.h>
#include <string.h>

// GCC sees some of these by itself, but only when it optimises.
#pragma GCC diagnostic ignored "-Wfree-nonheap-object"

struct builder {
    char *text;
    char room[16];
};
extern void emit(const char *text);
static char fallback[8];

static void drop(void *block) {
    free(block);
}

void default_is_a_literal(const char *given) {
    char *name = given ? strdup(given) : "nobody";
    emit(name);
    free(name); // { dg-warning "free-nonheap" }
}

void literal_is_left_alone(const char *given) {
    char *name = given ? strdup(given) : "nobody";
    emit(name);
    if (given)
        free(name);
}

void falls_back_to_a_static(size_t n) {
    char *text = malloc(n);
    if (!text)
        text = fallback;
    free(text); // { dg-warning "free-nonheap" }
}

void static_is_left_alone(size_t n) {
    char *text = malloc(n);
    if (!text)
        text = fallback;
    if (text != fallback)
        free(text);
}

void frees_alloca(size_t n) {
    char *text = alloca(n);
    free(text); // { dg-warning "free-nonheap" }
}

void local_through_a_helper(void) {
    int count = 0;
    drop(&count); // { dg-warning "free-nonheap" }
}

void inline_room_is_freed(void) {
    struct builder b;
    b.text = b.room;
    free(b.text); // { dg-warning "free-nonheap" }
}

void inline_room_is_recognised(size_t n) {
    struct builder b;
    b.text = n > sizeof b.room ? malloc(n) : b.room;
    if (b.text != b.room)
        free(b.text);
}

char *grows_an_array(size_t n) {
    char *text = fallback;
    return realloc(text, n); // { dg-warning "free-nonheap" }
}

void size_decides_both_times(size_t n) {
    char room[64], *text = room;
    if (n > 64)
        text = malloc(n);
    if (n > 64)
        free(text);
}

void frees_from_the_header(size_t *payload) {
    free(payload - 1);
}
