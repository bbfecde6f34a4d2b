void *malloc(__SIZE_TYPE__);
void free(void *);
typedef struct { int state; } pthread_mutex_t;
int pthread_mutex_lock(pthread_mutex_t *), pthread_mutex_unlock(pthread_mutex_t *);
int open(const char *, int, ...), close(int), atoi(const char *), step(void);
struct node { char tag; struct node *next; pthread_mutex_t lock; };
void *node_make(void), node_drop(void *), bus_claim(int *), bus_yield(int *);
void txn_begin(void *), txn_commit(void *), irq_disable(void), irq_enable(void), msleep(int);
void *cursor_open(void), cursor_read(void *), cursor_close(void *);

int held(struct node *n) { pthread_mutex_lock(&n->lock); if (step()) return 1; pthread_mutex_unlock(&n->lock); return 0; }
void unheld(pthread_mutex_t *m) { pthread_mutex_unlock(m); pthread_mutex_unlock(m); }
char after(struct node *n) { free(n->next); return n->next->tag; }
void twice(char *p) { free(p); free(p); }
int leaks(void) { char *p = malloc(4); if (step()) return 1; free(p); return 0; }
void untested(void) { char *p = malloc(4); *p = 0; free(p); }
int null(int c) { int *p = 0; return c ? *p : 0; }
int unset(int c) { int n; if (c) n = 1; return n; }
int left_open(void) { int fd = open("a", 0); if (fd < 0 || step()) return 1; return close(fd); }
int number(const char *text) { return atoi(text); }
int uses_bus(int *bus) { bus_claim(bus); if (step()) return 1; bus_yield(bus); return 0; }
void own_memory(void) { void *n = node_make(); node_drop(n); node_drop(n); }
void transaction(void *db) { txn_begin(db); if (step()) txn_commit(db); }
void sleeps(void) { irq_disable(); msleep(1); irq_enable(); }
void cursor(void) { void *c = cursor_open(); cursor_read(c); cursor_close(c); }
void adds(int *total, int n) { *total = *total + n; }
