#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for MADV_HUGEPAGE
#include "base/blocks.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Sizes go up by quarters of a power of two. */
enum { SMALLEST_BITS = 6, LARGEST_BITS = 21, CLASSES = 4 * (LARGEST_BITS - SMALLEST_BITS) + 1 };
enum { HUGE_PAGE = 2 << 20, REGION_BYTES = 16 * HUGE_PAGE, REGION_HEADER = 64 };
enum { SMALL_REGION_SPARE = 256 << 10 };

typedef struct Link {
    struct Link *next;
} Link;

typedef struct Region {
    Link link;
    size_t size;
} Region;

typedef struct Stretch {
    char *next, *end;
} Stretch;

static struct {
    bool is_used;
    size_t live_blocks;
    Link *regions;
    Link *unused[CLASSES];
    Stretch fresh;
    Stretch recycled; /* what is left of a larger block that was free */
} pages;

static size_t size_of_class(unsigned rank) {
    return ((size_t)(4 + rank % 4) << (rank / 4 + SMALLEST_BITS - 2)) + BLOCK_ALLOWANCE;
}

static unsigned class_of(size_t size) {
    if (size <= size_of_class(0))
        return 0;
    size_t below = size - BLOCK_ALLOWANCE - 1;
    unsigned bits = 63 - (unsigned)__builtin_clzll(below);
    return 4 * (bits - SMALLEST_BITS) + (unsigned)(below >> (bits - 2)) - 3;
}

static bool is_ours(size_t size) {
    return pages.is_used && size <= size_of_class(CLASSES - 1);
}

static void push(Link **list, void *block) {
    ((Link *)block)->next = *list;
    *list = block;
}

static void *pop(Link **list) {
    Link *block = *list;
    *list = block->next;
    return block;
}

/* NULL if it is too short. */
static void *take(Stretch *stretch, size_t size) {
    if ((size_t)(stretch->end - stretch->next) < size)
        return NULL;
    stretch->next += size;
    return stretch->next - size;
}

static void replace_stretch(Stretch *stretch, char *start, size_t size) {
    for (unsigned rank = CLASSES; rank-- > 0;)
        for (void *rest; (rest = take(stretch, size_of_class(rank)));)
            push(&pages.unused[rank], rest);
    *stretch = (Stretch){start, start + size};
}

static bool recycle_larger(unsigned rank) {
    while (rank < CLASSES && !pages.unused[rank])
        rank++;
    if (rank < CLASSES)
        replace_stretch(&pages.recycled, pop(&pages.unused[rank]), size_of_class(rank));
    return rank < CLASSES;
}

/* Where the system has no huge pages, the advice fails and small ones serve. */
static bool add_region(size_t size) {
    Region *region = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region == MAP_FAILED)
        return false;
    (void)madvise(region, size, MADV_HUGEPAGE);
    region->size = size;
    push(&pages.regions, region);
    size_t skipped = size == REGION_BYTES ? -(uintptr_t)region % HUGE_PAGE : 0;
    skipped = skipped ? skipped : REGION_HEADER;
    replace_stretch(&pages.fresh, (char *)region + skipped, size - skipped);
    return true;
}

/* Under a limit on the address space, a whole region may be too much. */
static bool add_room(size_t size) {
    return add_region(REGION_BYTES) || add_region(size + REGION_HEADER + SMALL_REGION_SPARE);
}

static void *own_block(unsigned rank) {
    if (pages.unused[rank])
        return pop(&pages.unused[rank]);
    size_t size = size_of_class(rank);
    void *block = take(&pages.recycled, size);
    if (block)
        return block;
    if (recycle_larger(rank))
        return take(&pages.recycled, size);
    block = take(&pages.fresh, size);
    return block || !add_room(size) ? block : take(&pages.fresh, size);
}

void blocks_use_huge_pages(void) {
    pages.is_used = true;
}

void blocks_release(void) {
    if (!pages.is_used || pages.live_blocks > 0)
        return;
    while (pages.regions) {
        Region *region = pop(&pages.regions);
        munmap(region, region->size);
    }
    memset(&pages, 0, sizeof pages);
    pages.is_used = true;
}

void *block_new(size_t size) {
    if (!is_ours(size))
        return malloc(size);
    void *block = own_block(class_of(size));
    pages.live_blocks += block != NULL;
    return block;
}

void block_free(void *block, size_t size) {
    if (!block || !is_ours(size)) {
        free(block);
        return;
    }
    pages.live_blocks--;
    push(&pages.unused[class_of(size)], block);
}

void *block_resize(void *block, size_t old_size, size_t new_size) {
    if (!block)
        return block_new(new_size);
    if (!is_ours(old_size) && !is_ours(new_size))
        return realloc(block, new_size);
    if (class_of(old_size) == class_of(new_size))
        return block;
    void *resized = block_new(new_size);
    if (resized) {
        memcpy(resized, block, old_size < new_size ? old_size : new_size);
        block_free(block, old_size);
    }
    return resized;
}
