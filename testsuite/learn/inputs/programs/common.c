/* Two programs link this file, and each brings its own `finish` and `discard`. */
#include <stdlib.h>
void finish(char *p), discard(char *p), client_tidy(char *p), server_tidy(char *p);

int both_free(char *p) {
    discard(p);
    return *p; // misses: use-after-free
}
void one_frees(char *p) { finish(p); free(p); }
void one_takes_over(void) { char *p = malloc(1); if (p) finish(p); }
int static_of_the_client(char *p) {
    client_tidy(p);
    return *p; // finds: use-after-free
}
int static_of_the_server(char *p) { server_tidy(p); return *p; }
void dispose(char *p);
int both_always_free(char *p) {
    dispose(p);
    return *p; // finds: use-after-free
}
