#include "store.h"
#include <stdlib.h>
#include <string.h>

static char *remembered;

struct note *note_new(void) { return calloc(1, sizeof(struct note)); }
void note_free(struct note *note) { if (note) { free(note->text); free(note); } }
void *must_get(size_t size) { void *block = malloc(size); if (!block) abort(); return block; }
int get_into(size_t size, char **out) {
    char *block = malloc(size);
    if (!block) return -1;
    *out = block;
    return 0;
}
void put_third(int pool, const char *why, void *block) { free(block); }
void put_and_clear(char **place) { free(*place); *place = NULL; }
int note_fill(struct note *note) { note->text = malloc(8); return note->text ? 0 : -1; }
void note_empty(struct note *note) { free(note->text); }
void *regrow(void *block, size_t size) { return realloc(block, size); }
void remember(char *text) { remembered = text; }
void attach(struct note *note, char *text) { note->text = text; }
int measure(char *text) { return strlen(text); }
char *same(char *text) { return text; }
char *shared_text(void) { if (!remembered) remembered = malloc(8); return remembered; }
void put_if(void *block, int is_last) { if (is_last) free(block); }
int send_or_put(char *block) {
    if (rand() & 1) { free(block); return -1; }
    return 0;
}
