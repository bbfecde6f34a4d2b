#include "store.h"
void *get_far(size_t size) { return must_get(size); }
void put_far(void *block) { put_third(0, "far", block); }
