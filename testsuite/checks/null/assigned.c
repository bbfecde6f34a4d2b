// Null that is assigned, and then carried to a use.
// { dg-rules "null.ast" }
#include <stddef.h>
#include <string.h>

struct cursor {
    int *at;
    int *end;
};
union pun {
    int *one;
    int *other;
};
extern int coin(void);
extern void locate(int **out);
static int *current, ready = 1;

static int read_current(void) {
    return *current;
}

static int read_cursor(struct cursor c) {
    return *c.at;
}

static int read_slot(int **slot) {
    return **slot;
}

int copy_of_null(void) {
    int *first = NULL, *second = first;
    return *second; // { dg-warning "null-deref" }
}

int switch_without_a_default(int which, struct cursor *c) {
    int *p = NULL;
    switch (which) {
    case 0: p = c->at; break;
    case 1: p = c->end;
    }
    return *p; // { dg-warning "null-deref" }
}

int switch_covers_the_mask(unsigned which, struct cursor *c) {
    int *p = NULL;
    switch (which & 1) {
    case 0: p = c->at; break;
    case 1: p = c->end;
    }
    return *p;
}

int set_under_a_fixed_setting(int *value) {
    int *p = NULL;
    if (ready)
        p = value;
    return *p;
}

int set_and_used_under_one_flag(int *value, int wanted) {
    int *p = NULL;
    if (wanted)
        p = value;
    coin();
    return wanted ? *p : 0;
}

int set_by_an_unknown_function(void) {
    int *p = NULL;
    locate(&p);
    return *p;
}

int set_through_its_address(int *value) {
    int *p = NULL, **slot = &p;
    *slot = value;
    return *p;
}

int set_in_the_first_round(int *values, int count) {
    int *previous = NULL, rises = 0;
    for (int i = 0; i < count; i++) {
        if (i > 0 && *previous < values[i])
            rises++;
        previous = &values[i];
    }
    return rises;
}

int carried_by_a_union(void) {
    union pun u;
    u.one = NULL;
    return *u.other; // { dg-warning "null-deref" }
}

int carried_by_a_global(void) {
    current = NULL;
    return read_current(); // { dg-warning "null-deref" }
}

int carried_by_a_struct(int *value) {
    struct cursor c = {NULL, value};
    return read_cursor(c); // { dg-warning "null-deref" }
}

int only_its_neighbour_is_null(int *value) {
    struct cursor c = {value, NULL};
    return read_cursor(c);
}

int carried_by_an_array(void) {
    int *slots[2];
    slots[0] = NULL;
    return read_slot(slots); // { dg-warning "null-deref" }
}

size_t offset_in_the_old_style(void) {
    return (size_t) & ((struct cursor *)0)->end;
}
