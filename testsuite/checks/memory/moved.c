// Pointers into a block that `realloc` has moved.
// { dg-rules "memory.ast" }
#include <stdlib.h>

char *moves_its_cursor(char *block, size_t used) {
    char *cursor = block + used, *larger = realloc(block, 2 * used);
    if (!larger)
        return block;
    cursor += larger - block;
    *cursor = 0;
    return larger;
}

char *forgets_its_cursor(char *block, size_t used) {
    char *cursor = block + used, *larger = realloc(block, 2 * used);
    if (!larger)
        return block;
    *cursor = 0; // { dg-warning "use-after-free" }
    return larger;
}
