/* Makes, resizes and frees blocks at random. Each is filled with a byte of its own, so that two
 * which overlap, or one which loses its contents, show. Prints how many it has checked. */
#include "base/blocks.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCKS = 250 };

static unsigned char *blocks[BLOCKS];
static size_t sizes[BLOCKS];

static size_t some_size(void) {
    size_t power = (size_t)1 << rand() % (rand() % 50 ? 15 : 23);
    return rand() % 2 ? power + BLOCK_ALLOWANCE - 1 + rand() % 3 : power + rand() % power;
}

static void expect_filled(int number, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (blocks[number][i] != number)
            exit(1);
}

int main(int count, char **words) {
    long checked = 0, turns = count > 1 ? atol(words[1]) : 0;
    blocks_use_huge_pages();
    for (int turn = 0; turn < turns; turn++) {
        int number = rand() % BLOCKS;
        size_t size = some_size(), old = sizes[number];
        expect_filled(number, old);
        if (turn % 1000 == 0)
            blocks_release();
        if (rand() % 2) {
            block_free(blocks[number], old);
            blocks[number] = block_new(size);
        } else {
            blocks[number] = block_resize(blocks[number], old, size);
            expect_filled(number, old < size ? old : size);
        }
        if (!blocks[number] || (uintptr_t)blocks[number] % 16 != 0)
            return 2;
        memset(blocks[number], number, sizes[number] = size);
        checked++;
    }
    printf("%ld\n", checked);
    return 0;
}
