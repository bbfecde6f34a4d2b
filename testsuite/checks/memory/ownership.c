// Constructors, destructors and other hand-overs.
// { dg-rules "memory.ast" }
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct hook {
    struct hook *next;
};
struct user {
    char *name;
    int refs;
    struct hook hook;
};
extern int verify(const struct user *u);
extern void enlist(struct hook *h), remember(uintptr_t cookie);

static struct user *user_new(const char *name) {
    struct user *u = calloc(1, sizeof *u);
    if (u && !(u->name = strdup(name))) {
        free(u);
        return NULL;
    }
    return u;
}

static void user_delete(struct user *u) {
    if (u)
        free(u->name);
    free(u);
}

static int user_load(struct user **out) {
    *out = malloc(sizeof **out);
    return *out ? 0 : -1;
}

static int adopt_or_free(struct user *u) {
    if (verify(u) < 0) {
        user_delete(u);
        return -1;
    }
    enlist(&u->hook);
    return 0;
}

static void user_put(struct user *u) {
    if (--u->refs == 0)
        user_delete(u);
}

void made_and_deleted(const char *name) {
    struct user *u = user_new(name);
    user_delete(u);
}

void shell_freed_without_its_name(const char *name) {
    struct user *u = user_new(name);
    free(u); // { dg-warning "memory-leak" }
}

int used_after_its_destructor(struct user *u) {
    user_delete(u);
    return verify(u); // { dg-warning "use-after-free" }
}

int out_parameter_is_lost(void) {
    struct user *u;
    if (user_load(&u) < 0)
        return -1;
    return verify(u); // { dg-warning "memory-leak" }
}

int out_parameter_is_freed(void) {
    struct user *u;
    int status = user_load(&u);
    if (status == 0)
        free(u);
    return status;
}

int callee_frees_on_failure(const char *name) {
    struct user *u = user_new(name);
    return u ? adopt_or_free(u) : -1;
}

void caller_frees_on_failure_too(struct user *u) {
    if (adopt_or_free(u) < 0)
        free(u); // { dg-warning "double-free" }
}

int drops_one_of_two_references(struct user *u) {
    u->refs = 2;
    user_put(u);
    return verify(u);
}

void kept_by_an_embedded_hook(void) {
    struct user *u = calloc(1, sizeof *u);
    if (u)
        enlist(&u->hook);
}

void kept_as_an_integer(void) {
    remember((uintptr_t)malloc(8));
}

void kept_by_an_unknown_callback(void (*take)(void *)) {
    take(malloc(8));
}

struct user returned_inside_a_struct(const char *name) {
    struct user u = {.name = strdup(name)};
    return u;
}

struct hook *appended_through_a_tail(int count) {
    struct hook *head = NULL, **tail = &head;
    while (count-- > 0 && (*tail = calloc(1, sizeof **tail)))
        tail = &(*tail)->next;
    return head;
}

void kept_by_copying_the_pointer(void *slot) {
    char *block = malloc(8);
    memcpy(slot, &block, sizeof block);
}
