// thorough.ast reports the latent faults that default.ast leaves out.
// { dg-rules "thorough.ast" }
#include <stdlib.h>

struct item {
    struct item *next;
    int key;
};
extern void adopt(char *name);

int searches_to_the_end(const struct item *item, int key) {
    while (item && item->key != key)
        item = item->next;
    return item->key; // { dg-warning "null-deref" }
}

void uses_under_another_flag(int *out, int is_wide) {
    if (out)
        *out = 0;
    if (is_wide)
        *out = 2; // { dg-warning "null-deref" }
}

int needs_two_flags(struct item *given, int has_item, int is_wide) {
    struct item *item = NULL;
    if (has_item)
        item = given;
    return is_wide ? item->key : 0; // { dg-warning "null-deref" }
}

void skips_the_loop_that_keeps_it(char **slots, int count) {
    char *name = malloc(8);
    for (int i = 0; i < count; i++)
        slots[i] = name;
} // { dg-warning "memory-leak" }
