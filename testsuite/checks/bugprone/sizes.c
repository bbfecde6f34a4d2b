// { dg-rules "bugprone.ast" }
// { dg-additional-options "-Wno-stringop-overflow -Wno-attribute-warning -Wno-unused-result" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NO_PADDING 0
#define COUNT(a) (sizeof(a) / sizeof((a)[0]))

struct point {
    int x, y, z;
    char name[16], *label;
};

void swapped(char *p, int n, struct point *point, char fill) {
    memset(p, n, 0);                  // { dg-warning "memset-swapped" }
    memset(point, sizeof(*point), 0); // { dg-warning "memset-swapped" }
    memset(p, 0, n);
    memset(p, n, NO_PADDING);
    memset(p, 0xff, 0);
    memset(p, fill, 0);
}

void pointers(char *p, struct point *point, void **slot, FILE *in, int fd, int parameter[8]) {
    char line[80];
    memset(point, 0, sizeof(point));               // { dg-warning "sizeof-pointer" }
    memset(p, 0, sizeof p);                        // { dg-warning "sizeof-pointer" }
    memcpy(point->label, p, sizeof(point->label)); // { dg-warning {'point->label'[^\n]*sizeof-pointer} }
    snprintf(p, sizeof(p), "%d", fd);              // { dg-warning "sizeof-pointer" }
    fgets(p, sizeof p, in);                        // { dg-warning "sizeof-pointer" }
    read(fd, (void *)point, sizeof(point));        // { dg-warning "sizeof-pointer" }
    fd = sizeof(point) / sizeof(point[0]);         // { dg-warning "sizeof-pointer" }
    memset(point, 0, sizeof(*point));
    memset(line, 0, sizeof line);
    memcpy(point->name, p, sizeof(point->name));
    memcpy(&p, line, sizeof(p));
    memset(slot, 0, sizeof(slot));
    fgets(line, sizeof line, in);
    parameter[0] = sizeof(line) / sizeof(line[0]) + COUNT(line);
}

void *allocations(int n, struct point **table) {
    struct point *one = malloc(sizeof(one)); // { dg-warning "sizeof-pointer" }
    one = calloc(n, sizeof(one));            // { dg-warning "sizeof-pointer" }
    one = malloc(n * sizeof(*one));
    table = malloc(n * sizeof(one));
    table = malloc(sizeof(table));
    return n ? (void *)one : table;
}

char *misplaced(const char *s) {
    return s[1]   ? malloc(strlen(s + 1)) // { dg-warning "misplaced-addition" }
           : s[2] ? malloc(strlen(s) + 1)
                  : malloc(strlen(s + 1) + 1);
}

char *short_copy(const char *s) {
    char *copy = malloc(strlen(s)); // { dg-warning "no-terminator" }
    if (!copy)
        return NULL;
    strcpy(copy, s);
    return copy;
}

char *whole_copy(const char *s) {
    char *copy = malloc(strlen(s) + 1);
    strcpy(copy, s);
    return copy;
}

char *bytes_only(const char *s) {
    char *copy = malloc(strlen(s));
    memcpy(copy, s, strlen(s));
    return copy;
}

void appends(struct point *point, const char *s) {
    strncat(point->name, s, sizeof(point->name)); // { dg-warning "strncat-size" }
    strncat(point->name, s, sizeof(point->name) - strlen(point->name) - 1);
}

void *offsets(int *numbers, char *bytes, int n) {
    if (n > 2)
        return numbers + n * sizeof(*numbers); // { dg-warning "scaled-twice" }
    if (n > 1)
        return (char *)numbers + n * sizeof(*numbers);
    return bytes + n * sizeof(*bytes);
}
