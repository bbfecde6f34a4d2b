/* Unlike user.c, this unit also calls the declared function itself. */
#include "api.h"

int released_by_a_wrapper(char *p) {
    my_give(p);
    return *p; // finds: use-after-free
}
void released_directly(char *p) { arena_give(0, p); }
