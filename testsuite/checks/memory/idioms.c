// Habits of real C that look like faults, beside real faults.
// { dg-rules "memory.ast" }
#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

struct task {
    TAILQ_ENTRY(task)
    link;
    int id;
};
TAILQ_HEAD(agenda, task);
extern int check(const void *data);
extern void *run_task(void *task);

void queued_by_a_macro(struct agenda *a) {
    struct task *t = calloc(1, sizeof *t);
    if (t)
        TAILQ_INSERT_TAIL(a, t, link);
}

void drained_by_a_macro(struct agenda *a) {
    struct task *t;
    while ((t = TAILQ_FIRST(a))) {
        TAILQ_REMOVE(a, t, link);
        free(t);
    }
}

void freed_while_iterating(struct agenda *a) {
    struct task *t;
    TAILQ_FOREACH(t, a, link) { // { dg-warning "use-after-free" }
        free(t);
    }
}

void thread_takes_it_unless_it_fails(pthread_t *thread) {
    struct task *t = calloc(1, sizeof *t);
    if (pthread_create(thread, NULL, run_task, t) != 0)
        free(t);
}

uintptr_t tagged_in_its_low_bit(void) {
    return (uintptr_t)malloc(8) | 1;
}

const char *built_on_first_use(void) {
    static char *table;
    if (!table)
        table = calloc(256, 1);
    return table;
}

void stored_at_an_unknown_index(char **slots, int at) {
    slots[at] = malloc(8);
}

void published_atomically(void **shared) {
    void *fresh = malloc(8), *none = NULL;
    if (!__atomic_compare_exchange_n(shared, &none, fresh, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST))
        free(fresh);
}

void partial_array_is_unwound(char **rows, int count) {
    int i;
    for (i = 0; i < count; i++)
        if (!(rows[i] = malloc(8)))
            goto undo;
    return;
undo:
    while (i-- > 0)
        free(rows[i]);
}

void borrowed_or_owned(const char *given) {
    char *owned = NULL;
    if (!given)
        given = owned = strdup("default");
    check(given);
    free(owned);
}

void start_is_kept_while_a_cursor_moves(const char *given) {
    char *start = strdup(given);
    for (char *p = start; p && *p; p++)
        *p |= 32;
    free(start);
}

void frees_before_a_long_jump(jmp_buf out) {
    char *text = malloc(8);
    if (check(text)) {
        free(text);
        longjmp(out, 1);
    }
    free(text);
}

int status_decides_who_frees(char **out) {
    char *text = malloc(8);
    int status = check(text);
    if (status == 0)
        *out = text;
    if (status != 0)
        free(text);
    return status;
}
