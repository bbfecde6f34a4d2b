#include <stdlib.h>
#include <string.h>
void *kept;

void serve(void) { kept = malloc(8); } // astl-expect: p10-allocation "'serve'"
void definite(void) { kept = calloc(1, 8); } // astl-expect: p10-allocation
static void shared(void) { kept = realloc(kept, 8); } // astl-expect: p10-allocation "'shared'"
void grow(void) { shared(); }
static void callback(void) { kept = strdup("a"); } // astl-expect: p10-allocation
void (*hook)(void) = callback;
void exported(void) { kept = malloc(8); } // astl-expect: p10-allocation

void pool_init(void) { kept = malloc(8); shared(); exported(); }
void setupBuffers(void) { kept = calloc(1, 8); }
static void only_at_start(void) { kept = malloc(8); }
void QueueInitialize(void) { only_at_start(); }
__attribute__((constructor)) static void before_main(void) { kept = malloc(8); }
void release(void) { free(kept); }
int main(void) {
    kept = malloc(8);
    pool_init();
    for (;;) kept = malloc(8); // astl-expect: p10-allocation "'main'"
}
