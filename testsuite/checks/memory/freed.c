// What may and may not be done with a freed pointer.
// { dg-rules "memory.ast" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct message {
    struct message *next;
    char *body;
    int length;
};
extern int deliver(const char *text);
#define DISPOSE(p) (free(p), (p) = NULL)

int reads_a_member_afterwards(struct message *m) {
    free(m);
    return m->length; // { dg-warning "use-after-free" }
}

int reads_a_member_beforehand(struct message *m) {
    int length = m->length;
    free(m);
    return length;
}

void owner_goes_before_its_member(struct message *m) {
    free(m);
    free(m->body); // { dg-warning "use-after-free" }
}

void wipes_too_late(char *secret, size_t n) {
    free(secret);
    memset(secret, 0, n); // { dg-warning "use-after-free" }
}

void prints_it_in_the_error(char *name) {
    int status = deliver(name);
    free(name);
    if (status < 0)
        printf("lost %s!\n", name); // { dg-warning "use-after-free" }
}

char inner_pointer_outlives_it(char *text) {
    char *tail = text + 4;
    free(text);
    return *tail; // { dg-warning "use-after-free" }
}

int only_compares_it(struct message *m, const struct message *current) {
    free(m);
    return m == current;
}

void error_path_frees_it_too(char *text) {
    if (deliver(text) < 0)
        free(text);
    free(text); // { dg-warning "double-free" }
}

void macro_clears_it(char *text) {
    if (deliver(text) < 0)
        DISPOSE(text);
    DISPOSE(text);
}

void member_freed_twice(struct message *m) {
    free(m->body);
    m->length = 0;
    free(m->body); // { dg-warning "double-free" }
}

void member_replaced_in_between(struct message *m, const char *text) {
    free(m->body);
    m->body = strdup(text);
    free(m->body);
}

void freed_in_every_round(char *text, int tries) {
    while (tries-- > 0)
        free(text); // { dg-warning "double-free" }
}

void each_element_once(char **words, int count) {
    for (int i = 0; i < count; i++)
        free(words[i]);
    free(words);
}

void unlinks_then_frees(struct message **link) {
    while (*link) {
        struct message *m = *link;
        if (m->length == 0) {
            *link = m->next;
            free(m);
        } else {
            link = &m->next;
        }
    }
}

void frees_then_unlinks(struct message **head) {
    free(*head);
    *head = (*head)->next; // { dg-warning "use-after-free" }
}

void frees_a_tree_by_recursion(struct message *m) {
    if (!m)
        return;
    frees_a_tree_by_recursion(m->next);
    free(m);
}
