#include <stdio.h>
#include <stdlib.h>

typedef struct item { int n; char *name; char tag[4]; union { long *wide; }; } Item;
typedef unsigned char byte; typedef unsigned long length;
void keep(const void *), sink(long);
Item *global;

//: text keep($(char *)p)
//: constant keep($(const char *)p)
//: stream keep($(FILE *)f)
//: item keep($(struct item *)p)
//: named keep($(Item *)p)
//: array keep($($_ [])a)
void pointers(char *p, const char *q, FILE *f, Item *one, struct item *other, int *n) {
    keep(p); // astl-expect: text
    keep(q); // astl-expect: text, constant
    keep((void *)one->name); // astl-expect: text
    keep(f); // astl-expect: stream
    keep(one); // astl-expect: item, named
    keep(other); // astl-expect: item
    keep(one->tag); // astl-expect: array
    keep(n);
}

//: size sink($(length)n)
//: long sink($(long unsigned int)n)
//: small sink($(unsigned char)n)
void integers(length size, unsigned long wide, byte small, char plain) {
    sink(size); // astl-expect: size, long
    sink(wide); // astl-expect: long
    sink(small); // astl-expect: small
    sink(plain);
}

//: pointer-size sizeof($($_ *)p)
int operands_of_sizeof(Item *item, char **list) {
    int n = sizeof item; // astl-expect: pointer-size
    n += sizeof(item->name) + sizeof(item->tag); // astl-expect: pointer-size
    n += sizeof(list[0]) + sizeof(**list); // astl-expect: pointer-size
    n += sizeof(global[0].wide); // astl-expect: pointer-size
    {
        char item[8]; // astl-expect: buffer
        n += sizeof item;
    }
    return n + sizeof(Item *) + sizeof(*item);
}

//: agrees ($T *)malloc(sizeof($T))
//: narrowed (byte)$e
void *casts(int n) {
    global = (Item *)malloc(sizeof(Item)); // astl-expect: agrees
    global = (struct item *)malloc(sizeof(struct item)); // astl-expect: agrees
    global = (Item *)malloc(sizeof(Item *));
    n = (byte)-n; // astl-expect: narrowed
    n = (n) - 1;
    return global;
}

//: buffer char $name[$length];
//: sixteen $T $_[16];
//: kept static int $name = $value;
//: fresh $T *$p = malloc($_);
void declarations(void) {
    char line[80]; // astl-expect: buffer
    long sums[4 * 4]; // astl-expect: sixteen
    static int calls = 1; // astl-expect: kept
    int local = 1;
    Item *item = (Item *)malloc(local); // astl-expect: fresh
}
