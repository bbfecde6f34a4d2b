#include "shapes.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

char *last;
struct slice last_slice;

void put_even(char *block, int depth) { if (depth) put_odd(block, depth - 1); else free(block); }
char *get_even(int depth) { return depth ? get_odd(depth - 1) : malloc(1); }

char *format_new(const char *format, ...) {
    char *text = malloc(80);
    if (!text) return NULL;
    va_list rest;
    va_start(rest, format);
    vsnprintf(text, 80, format, rest);
    va_end(rest);
    return text;
}
void log_and_put(char *block, const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    vprintf(format, rest);
    va_end(rest);
    free(block);
}
void keep_all(int count, ...) {
    va_list rest;
    va_start(rest, count);
    while (count--) last = va_arg(rest, char *);
    va_end(rest);
}
void scan_ints(int count, ...) {
    va_list rest;
    va_start(rest, count);
    while (count--) *va_arg(rest, int *) = 0;
    va_end(rest);
}
void fatal(const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    vprintf(format, rest);
    va_end(rest);
    exit(1);
}

struct slice slice_new(size_t length) { struct slice slice = {malloc(length), length}; return slice; }
void slice_free(struct slice slice) { free(slice.start); }
size_t slice_length(struct slice slice) { return slice.length; }
void slice_keep(struct slice slice) { last_slice = slice; }
