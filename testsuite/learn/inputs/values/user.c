#include "parse.h"
#include <stdlib.h>

int read_on_failure(const char *text) {
    int digit;
    if (parse_digit(text, &digit) < 0)
        return digit; // finds: uninitialized
    return 0;
}
int read_on_success(const char *text) { int digit; return parse_digit(text, &digit) < 0 ? 0 : digit; }
int always_written(void) { int n; always_set(&n); return n; }
int other_member(void) {
    struct range range;
    set_low(&range);
    return range.high; // finds: uninitialized
}
int written_member(void) { struct range range; set_low(&range); return range.low; }
int cleared(void) { struct range range; clear_range(&range); return range.high; }
int callee_reads_it(void) {
    int n;
    return peek(&n); // finds: uninitialized
}
int callee_gets_null(void) {
    return peek(NULL); // finds: null-deref
}
int callee_tests_for_null(void) { return peek_if_any(NULL); }

void ends(char *p, int n) { if (n) { free(p); die("n"); } free(p); }
void ends_further_down(char *p, int n) { if (n) { free(p); die_far(); } free(p); }
void goes_on(char *p, int n) {
    if (n) { free(p); complain("n"); }
    free(p); // finds: double-free
}
void ends_on_null(void) { char *p = malloc(1); die_if(!p); *p = 0; free(p); }
void does_not_end(char *p) {
    free(p);
    die_if(0);
    free(p); // finds: double-free
}
int goes_on_with_null(int *p) {
    if (!p) complain("null");
    return *p; // finds: null-deref
}
int stops_at_null(int *p) { if (!p) die("null"); return *p; }
