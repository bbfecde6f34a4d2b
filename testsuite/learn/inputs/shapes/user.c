#include "shapes.h"
#include <stdlib.h>

void cycle_frees(char *p) {
    put_odd(p, 0);
    free(p); // finds: double-free
}
void cycle_frees_further_down(char *p) {
    put_even(p, 3);
    free(p); // misses: double-free
}
int cycle_allocates(int depth) {
    char *p = get_odd(depth);
    return p != NULL; // misses: memory-leak
}
void cycle_is_balanced(int depth) { put_odd(get_odd(depth), depth); }
void cycle_takes_over(void) { put_even(malloc(1), 3); }

int formatted_is_lost(void) {
    char *p = format_new("%d %s", 1, "two");
    return p != NULL; // finds: memory-leak
}
void formatted_is_freed(void) { log_and_put(format_new("%d", 1), "%d %d", 2, 3); }
void fixed_argument_is_freed(char *p) {
    log_and_put(p, "%d", 1);
    free(p); // finds: double-free
}
void further_argument_is_freed_before(char *p) {
    free(p);
    log_and_put(NULL, "%s", p); // finds: use-after-free
}
void further_argument_is_kept(void) { keep_all(1, malloc(1)); }
int further_argument_is_written(void) { int n; scan_ints(1, &n); return n; }
void variadic_ends(char *p, int n) { if (n) { free(p); fatal("%d", n); } free(p); }

int slice_is_lost(void) {
    struct slice slice = slice_new(4);
    return slice.length; // finds: memory-leak
}
void slice_is_freed(void) { struct slice slice = slice_new(4); slice_free(slice); }
void slice_is_passed_on(void) { slice_free(slice_new(4)); }
void slice_is_freed_twice(char *p) {
    struct slice slice = {p, 1};
    slice_free(slice);
    free(p); // finds: double-free
}
void own_slice_is_freed(void) { struct slice slice = {malloc(1), 1}; slice_free(slice); }
void slice_is_kept(void) { struct slice slice = {malloc(1), 1}; slice_keep(slice); }
void slice_is_only_read(char *p) { struct slice slice = {p, 1}; slice_length(slice); free(p); }
