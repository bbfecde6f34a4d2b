// Memory and handles that a project declares in words.
#include <stdlib.h>

struct node {
    int value;
};
struct pool;
struct db;
struct node *node_new(void), *node_must(void), *node_find(int);
struct node *node_grow(struct pool *, struct node *, int);
int node_parse(char *, struct node **);
void node_free(struct node *), pool_free(struct pool *, struct node *);
void node_show(struct node *), node_fill(struct node *);
void map_set(struct pool *, const char *, const struct node *);
void give_up(const char *);
struct db *db_open(void);
int db_connect(const char *, struct db **), port_open(int *);
void db_close(struct db *), port_close(struct pool *, int);

int loses_result(void) {
    struct node *n = node_must();
    node_show(n);
    return n->value; // { dg-warning "memory-leak" }
}

void frees_by_either(struct pool *pool, int which) {
    struct node *n = node_must();
    n->value = 1;
    if (which)
        node_free(n);
    else
        pool_free(pool, n);
}

void frees_by_both(struct pool *pool) {
    struct node *n = node_new();
    node_free(n);
    pool_free(pool, n); // { dg-warning "double-free" }
}

void keeps_the_pool(struct pool *pool, struct node *a, struct node *b) {
    pool_free(pool, a);
    pool_free(pool, b);
}

int loses_output(char *text) {
    struct node *n;
    if (node_parse(text, &n) != 0)
        return -1;
    return n->value; // { dg-warning "memory-leak" }
}

int frees_output(char *text) {
    struct node *n;
    if (node_parse(text, &n) != 0)
        return -1;
    node_free(n);
    return 0;
}

int uses_moved(struct pool *pool, struct node *n, struct node **out) {
    if (!(*out = node_grow(pool, n, 2)))
        return 0;
    return n->value; // { dg-warning "use-after-free" }
}

struct node *frees_unmoved(struct pool *pool, struct node *n) {
    struct node *grown = node_grow(pool, n, 2);
    if (!grown)
        node_free(n);
    return grown;
}

static void own_new(struct node **out) {
    *out = node_find(0);
}

static void own_free(int how, struct node *n) {
    n->value = how;
}

void believes_entry_over_body(void) {
    struct node *n;
    own_new(&n);
    own_free(0, n);
    own_free(1, n); // { dg-warning "double-free" }
}

void hands_over_two(struct pool *map) {
    map_set(map, malloc(4), node_new());
}

void fills_untested(void) {
    node_fill(node_find(1)); // { dg-warning "null-unchecked" }
}

int fills_local(void) {
    struct node n;
    node_fill(&n);
    return n.value;
}

int stops_at_null(void) {
    struct node *n = node_find(1);
    if (!n)
        give_up("no node");
    return n->value;
}

void stops_before_allocating(int size) {
    if (size < 0)
        give_up("size");
    struct node *n = node_new();
    if (size >= 0)
        node_free(n);
}

int loses_handle(void) {
    struct db *db;
    if (db_connect("a", &db) < 0)
        return -1;
    return 0; // { dg-warning "resource-leak" }
}

void closes_handle(void) {
    struct db *db = db_open();
    if (db)
        db_close(db);
}

void closes_descriptor_twice(struct pool *pool) {
    int port;
    if (port_open(&port))
        return;
    port_close(pool, port);
    port_close(pool, port); // { dg-warning "double-close" }
}

void closes_descriptor(struct pool *pool) {
    int port;
    if (port_open(&port) == 0)
        port_close(pool, port);
}
