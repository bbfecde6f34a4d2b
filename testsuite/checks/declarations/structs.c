// Structs that one function sets up and another disposes of.
#include <stdlib.h>

struct text {
    char *bytes;
    int size;
};
struct page {
    int number;
    struct text body;
};
void text_init(struct text *), text_drop(struct text *), text_print_last(int, struct text *);
int text_load(const char *, struct text *), text_add(struct text *, const char *), work(void);
char *text_peek(struct text *), *text_bytes(struct text *);
void shelve(struct text *), text_destroy_all(struct text *), page_use(struct page *);
void run_with(struct text **);

int loses_at_failure(void) {
    struct text t;
    text_init(&t);
    if (text_add(&t, "a"))
        return -1; // { dg-warning "'t' is leaked here" }
    text_drop(&t);
    return 0;
}

void disposes_either_way(void) {
    struct text t;
    text_init(&t);
    if (text_add(&t, "a"))
        text_drop(&t);
    else
        text_print_last(1, &t);
}

int uses_after_disposal(void) {
    struct text t;
    text_init(&t);
    text_drop(&t);
    text_add(&t, "a");
    text_drop(&t);
    text_drop(&t);
    return t.size;
}

int loses_after_success(void) {
    struct text t;
    if (text_load("a", &t) != 0)
        return -1;
    return *text_peek(&t); // { dg-warning "memory-leak" }
}

void sets_up_twice(void) {
    struct text t;
    text_init(&t);
    text_add(&t, "a");
    text_init(&t); // { dg-warning "is set up again" }
    text_drop(&t);
}

void sets_up_each_round(void) {
    while (work()) {
        struct text t;
        text_init(&t);
        text_drop(&t);
    }
}

static void begin(struct text *t) {
    text_init(t);
}

static void finish(struct text *t) {
    text_drop(t);
}

int loses_from_helper(void) {
    struct text t;
    begin(&t);
    if (work())
        return -1; // { dg-warning "memory-leak" }
    finish(&t);
    return 0;
}

static void begin_second(struct text *first, struct text *second) {
    text_add(first, "a");
    text_init(second);
}

void sets_up_in_helper(void) {
    struct text a, b;
    text_init(&a);
    begin_second(&a, &b);
    finish(&a);
    finish(&b);
}

int loses_member(void) {
    struct page page;
    text_init(&page.body);
    if (text_add(&page.body, "a"))
        return -1; // { dg-warning "memory-leak" }
    text_drop(&page.body);
    return 0;
}

void passes_holder(void) {
    struct page page;
    text_init(&page.body);
    page_use(&page);
}

struct page *frees_holder(void) {
    struct page *page = malloc(sizeof *page);
    if (!page)
        return NULL;
    text_init(&page->body);
    if (work())
        return page;
    free(page); // { dg-warning "its memory is freed" }
    return NULL;
}

struct text returns_copy(void) {
    struct text t;
    text_init(&t);
    return t;
}

void stores_holder(struct page *out) {
    struct page page = {0};
    text_init(&page.body);
    *out = page;
}

char *returns_member(void) {
    struct text t;
    text_init(&t);
    return t.bytes;
}

static void unpack(struct text *t, char **out) {
    *out = t->bytes;
}

char *gives_contents_away(char **out) {
    struct text a, b, c, d;
    text_init(&a), text_init(&b), text_init(&c), text_init(&d);
    unpack(&a, out);
    shelve(&b);
    text_destroy_all(&c);
    return text_bytes(&d);
}

void passes_address_on(void) {
    struct text t, *pointer = &t;
    text_init(&t);
    run_with(&pointer);
}

void has_cleanup(void) {
    __attribute__((cleanup(text_drop))) struct text t;
    text_init(&t);
}

void sets_up_static(void) {
    static struct text t;
    text_init(&t);
}
