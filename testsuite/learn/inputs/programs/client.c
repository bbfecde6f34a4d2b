#include <stdlib.h>
static void tidy(char *p) { free(p); }
void finish(char *p) { free(p); }
void discard(char *p) { free(p); }
void client_tidy(char *p) { tidy(p); }
int main(int count, char **words) {
    finish(words[0]);
    return *words[0]; // finds: use-after-free
}
void dispose(char *p) { free(p); }
