// Habits of real code that once gave false alarms, beside real faults.
// { dg-rules "memory.ast" }
#include <stdlib.h>
#include <string.h>

struct stream {
    char *buffer;
    int size, wanted;
    unsigned owns : 1;
    struct stream *first;
};
int step(void);
void trace(const char *), unlink_first(struct stream *);

static int *grow(void) {
    int *header = malloc(16);
    if (!header)
        abort();
    return header + 2;
}

void keeps_a_pointer_behind_a_header(void) {
    int *items = grow();
    if (items)
        free(items - 2);
}

static void set_up(struct stream *s) {
    s->buffer = malloc(8);
    s->size = s->wanted;
}

void sets_up_on_first_use(struct stream *s) {
    if (!s->size)
        set_up(s);
    if (!s->size)
        set_up(s);
}

void frees_by_a_bit_field(void) {
    struct stream s = {.buffer = malloc(8)};
    s.owns = 1;
    if (s.owns)
        free(s.buffer);
}

void frees_by_a_zeroed_flag(void) {
    struct stream s;
    memset(&s, 0, sizeof s);
    char *text = malloc(8);
    if (step()) {
        free(text);
        s.size = 1;
    }
    if (!s.size)
        free(text);
}

void fills_and_empties_an_array(char **slots, int count) {
    char *own[8];
    for (int i = 0; i < count; i++)
        own[i] = malloc(8);
    for (int i = 0; i < step(); i++)
        slots[i] = own[i];
}

void pops_until_empty(struct stream *list) {
    while (list->first) {
        struct stream *first = list->first;
        unlink_first(list);
        free(first);
    }
}

static int enabled;

static void free_if_enabled(char *text) {
    trace("freeing");
    if (enabled)
        free(text);
}

void passes_a_flag_in_a_static(void) {
    char *text = malloc(8);
    enabled = 1;
    free_if_enabled(text);
}

void frees_a_member_twice_around_a_trace(struct stream *s) {
    free(s->buffer);
    trace("freed");
    free(s->buffer); // { dg-warning "double-free" }
}

char *returns_what_it_freed(void) {
    char *text = malloc(8);
    free(text);
    return text; // { dg-warning "use-after-free" }
}

int loses_two_at_one_return(void) {
    char *head = malloc(8), *tail = malloc(8);
    // { dg-message "note: 'tail' is leaked" "" { target *-*-* } .+1 }
    return head == tail; // { dg-warning "'head' is leaked" }
}

void *xmalloc(size_t);

void loses_what_cannot_fail(void) {
    char *text = xmalloc(8);
    text[0] = 0;
} // { dg-warning "memory-leak" }
