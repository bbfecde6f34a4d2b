// Calls on failure that the code takes not to return, and results that need no second test.
// { dg-rules "null.ast" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern void exhausted(void), grumble(void);
extern void (*on_failure)(int);

void ends_on_failure(int **out) {
    int *cell = malloc(sizeof *cell);
    if (!cell)
        exhausted();
    *cell = 1;
    *out = cell;
}

void ends_through_a_pointer(int **out) {
    int *cell = malloc(sizeof *cell);
    if (!cell)
        on_failure(1);
    *cell = 1;
    *out = cell;
}

void goes_on_elsewhere(int **out) {
    grumble();
    int *cell = malloc(sizeof *cell);
    if (!cell)
        grumble();
    *cell = 1; // { dg-warning "null-deref" }
    *out = cell;
}

size_t asks_twice(void) {
    return getenv("TERM") ? strlen(getenv("TERM")) : 0;
}

size_t asks_once(void) {
    return strlen(getenv("TERM")); // { dg-warning "null-unchecked" }
}

char *prints_into_it(int number) {
    char *text = malloc(12);
    snprintf(text, 12, "%d", number); // { dg-warning "null-unchecked" }
    return text;
}

size_t advances(const char *text, int words) {
    if (!*text)
        return 0;
    while (text && words--) {
        text = strchr(text, ' ');
        if (!text)
            return 0;
        text++;
    }
    return strlen(text);
}
