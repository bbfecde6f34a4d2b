#include <errno.h>
#include <stddef.h>

#define LOCK(m)     \
    do {            \
        lock(&(m)); \
    } while (0)

void lock(int *), unlock(int *);
int first, second;

int wrong_one(char *p) {
    LOCK(first);
    if (!p) { // { dg-warning "null" }
        unlock(&second);
        return -EBUSY; // { dg-warning "'first' is held" }
    }
    unlock(&first);
    return -EBUSY;
}

int other_result(char *p, int n) {
    LOCK(second);
    if (p) // { dg-warning "present" }
        return 0;
    if (n)
        return 1;
    return -EINVAL;
}
