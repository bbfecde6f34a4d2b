#include "shapes.h"
void put_odd(char *block, int depth) { put_even(block, depth); }
char *get_odd(int depth) { return get_even(depth); }
