#include "api.h"

int blob_is_lost(void) {
    char *p = my_blob();
    return p != 0; // finds: memory-leak
}
void blob_is_dropped(void) { my_blob_drop(my_blob()); }
void blob_is_adopted(void) { my_adopt(my_blob()); }
void port_twice(void) {
    int port = my_port();
    if (port < 0) return;
    my_port_drop(port);
    my_port_drop(port); // finds: double-close
}
void port_once(void) { int port = my_port(); if (port >= 0) my_port_drop(port); }
int bus_is_kept(int *bus, int n) {
    my_claim(bus);
    if (n)
        return -1; // finds: lock-held
    my_yield(bus);
    return 0;
}
void bus_is_yielded(int *bus) { my_claim(bus); my_yield(bus); }

int tree_is_lost(void) {
    char *tree;
    if (my_parse(&tree) != 0) return -1;
    return 0; // misses: memory-leak
}
void tree_is_given_back(void) { char *tree; if (my_parse(&tree) == 0) my_give(tree); }
int text_is_lost(void) {
    struct text text;
    my_init(&text);
    return 0; // finds: memory-leak
}
void text_is_dropped(void) { struct text text; my_init(&text); my_drop(&text); }
void world_stops_twice(void) {
    my_stop();
    my_stop(); // finds: lock-double
    my_go();
}
void world_goes_on(void) { my_stop(); my_go(); }
int released_by_a_pointer(char *p) {
    my_release(p);
    return *p; // finds: use-after-free
}
void pointer_takes_over(void) { my_release(my_blob()); }
int released_by_a_macro(char *p) {
    my_macro_give(p);
    return *p; // misses: use-after-free
}
void macro_takes_over(void) { my_macro_give(my_blob()); }
int released_despite_the_body(char *p) {
    my_recycle(p);
    return *p; // finds: use-after-free
}
void ends(char *p, int n) { if (n) { my_give(p); my_panic(); } my_give(p); }
int released_by_a_function(char *p) {
    my_give(p);
    return *p; // finds: use-after-free
}
