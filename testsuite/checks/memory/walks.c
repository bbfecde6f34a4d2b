// Pointers that walk through a buffer.
// { dg-rules "memory.ast" }
#include <stdlib.h>

extern int next_run(void);

static void fill_runs(char *at, int count) {
    while (count-- > 0)
        for (int run = next_run(); run > 0; run--)
            *(at += run & 1) = 0;
}

int fills_and_frees(int count) {
    char *buffer = malloc(4096), *at = buffer;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++)
        *(at += next_run() ? 2 : 3) = 0;
    fill_runs(at, count);
    free(buffer);
    return 0;
}

int writes_at_the_end_too_late(int count) {
    char *buffer = malloc(4096), *at = buffer + 1;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++)
        *(at += next_run() ? 2 : 3) = 0;
    free(buffer);
    *at = 0; // { dg-warning "use-after-free" }
    return 0;
}

int gives_up_on_the_way(int count) {
    char *buffer = malloc(4096), *at = buffer + 1;
    if (!buffer)
        return -1;
    for (int i = 0; i < count; i++) {
        *at++ = 0;
        if (i > 40 && next_run() < 0)
            return -2; // { dg-warning "memory-leak" }
    }
    free(buffer);
    return 0;
}
