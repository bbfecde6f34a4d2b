struct text { char *bytes; };
extern struct hooks { void (*release)(void *); } hooks;
char *blob_make(void), *my_blob(void);
void blob_drop(char *), my_blob_drop(char *), queue_adopt(int, char *), my_adopt(char *);
int port_attach(void), my_port(void);
void port_detach(int), my_port_drop(int);
void bus_claim(int *), bus_yield(int *), my_claim(int *), my_yield(int *);
int tree_parse(char *, char **), my_parse(char **);
void arena_give(int, char *), my_give(char *), my_release(char *);
void text_init(struct text *), text_drop(struct text *), my_init(struct text *), my_drop(struct text *);
void world_stop(void), world_go(void), my_stop(void), my_go(void);
void panic(void), my_panic(void), recycle(char *), my_recycle(char *);
void traced_give(int line, char *), my_macro_give(char *);
#define GIVE(p) traced_give(__LINE__, p)
