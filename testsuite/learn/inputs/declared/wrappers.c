#include "api.h"
char *spare;
char *my_blob(void) { return blob_make(); }
void my_blob_drop(char *p) { blob_drop(p); }
void my_adopt(char *p) { queue_adopt(0, p); }
int my_port(void) { return port_attach(); }
void my_port_drop(int port) { port_detach(port); }
void my_claim(int *bus) { bus_claim(bus); }
void my_yield(int *bus) { bus_yield(bus); }
int my_parse(char **out) { return tree_parse("()", out); }
void my_give(char *p) { arena_give(0, p); }
void my_release(char *p) { hooks.release(p); }
void my_macro_give(char *p) { GIVE(p); }
void my_init(struct text *text) { text_init(text); }
void my_drop(struct text *text) { text_drop(text); }
void my_stop(void) { world_stop(); } // astl-ignore: lock-held
void my_go(void) { world_go(); }
void my_panic(void) { panic(); }
/* Its declaration wins over this body. */
void recycle(char *p) { spare = p; }
void my_recycle(char *p) { recycle(p); }
