#include <pthread.h>
#include <stdlib.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static int never_set = 0;

int held(int n) {
    pthread_mutex_lock(&m);
    switch (n) {
    case 1 ... 3: return -1;
    }
    pthread_mutex_unlock(&m);
    return 0;
}

void correlated(int flag) {
    if (flag) pthread_mutex_lock(&m);
    if (flag) pthread_mutex_unlock(&m);
}

void twice(void) {
    char *p = malloc(1), *q = p;
    free(p);
    if (never_set) free(p);
    free(q);
}
