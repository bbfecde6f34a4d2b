// Habits of real C that look like faults, beside real faults.
// { dg-rules "null.ast" }
#include <stddef.h>
#include <stdlib.h>

struct link {
    struct link *next;
};
struct device {
    int id;
    struct link link;
};
extern int rebuild(void);
extern void refresh(struct link *l);
static struct link *registry;
#define container_of(p, type, member) ((type *)((char *)(p)-offsetof(type, member)))
#define ID_OR_ZERO(d) ((d) ? (d)->id : 0)

void register_link(struct link *l) {
    registry = l;
}

struct link *global_is_set_by_a_callee(void) {
    if (!registry)
        rebuild();
    return registry->next;
}

struct link *member_is_set_by_a_callee(struct link *l) {
    if (!l->next)
        refresh(l);
    return l->next->next;
}

int owner_of_a_member(struct link *l) {
    return l ? container_of(l, struct device, link)->id : -1;
}

int macro_tests_an_address(void) {
    struct device d = {1}, *p = &d;
    return ID_OR_ZERO(p) + p->id;
}

int tested_after_it_was_used(const struct device *d) {
    int id = d->id;
    if (!d)
        rebuild();
    return id + d->id;
}

struct link *head_and_tail_go_together(struct link *items, int count) {
    struct link *head = NULL, *tail = NULL;
    for (int i = 0; i < count; i++) {
        if (head)
            tail->next = &items[i];
        else
            head = &items[i];
        tail = &items[i];
    }
    return head;
}

int *nothing_allocated_for_nothing(size_t count) {
    int *cells = count ? malloc(count * sizeof *cells) : NULL;
    if (count && !cells)
        return NULL;
    for (size_t i = 0; i < count; i++)
        cells[i] = 1;
    return cells;
}

int error_code_stands_for_null(const struct device *d) {
    int error = d ? 0 : -22;
    if (error)
        return error;
    return d->id;
}

int error_code_is_overwritten(const struct device *d) {
    int error = d ? 0 : -22;
    error = rebuild();
    if (error)
        return error;
    return d->id; // { dg-warning "null-deref" }
}

int ruled_out_for_the_compiler(const struct device *d) {
    if (!d)
        __builtin_unreachable();
    return d->id;
}
