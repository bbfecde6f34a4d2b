#include <stdlib.h>
static void tidy(char *p) { *p = 0; }
void finish(char *p) { *p = 0; }
void discard(char *p) { if (p) free(p); }
void server_tidy(char *p) { tidy(p); }
int main(int count, char **words) { finish(words[0]); return *words[0]; }
void dispose(char *p) { *p = 0; free(p); }
