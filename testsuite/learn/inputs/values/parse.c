#include "parse.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int parse_digit(const char *text, int *out) {
    if (*text < '0' || *text > '9') return -1;
    *out = *text - '0';
    return 0;
}
void always_set(int *out) { *out = 1; }
void set_low(struct range *range) { range->low = 0; }
void clear_range(struct range *range) { memset(range, 0, sizeof *range); }
int peek(int *in) { return *in; }
int peek_if_any(int *in) { return in ? *in : 0; }
void complain(const char *why) { fputs(why, stderr); }
void die(const char *why) { complain(why); exit(1); }
void die_far(void) { die("far"); }
void die_if(int is_bad) { if (is_bad) die("bad"); }
