#include <stdlib.h>
#define TWICE(x) ((x) + (x))
typedef struct item { struct item *next; enum { RED, GREEN = 5 } colour; } Item;
static const int sizes[] = {1, -2, 3};
const char *name = "a\0b";
__attribute__((nonnull(1))) int length(const Item *item);

static int weigh(int n) {
    switch (n) {
    case -3 ... 0: abort();
    case 1: return sizes[1];
    }
    return TWICE(n);
}

int use(Item *item) {
    for (int i = 0; i < length(item); i++)
        if (item->colour == GREEN && weigh(i))
            return 1;
    return 0;
}
