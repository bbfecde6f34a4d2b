/* Where the allocator and the source texts get their memory: from malloc, or else from huge pages.
 *
 * A compile touches most of the plugin's memory just once, so its page faults cost more than its
 * work. Pages of our own also go back whole, and leave GCC's heap as it was. */
#ifndef ASTL_BASE_BLOCKS_H
#define ASTL_BASE_BLOCKS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A block of this much more than a power of two wastes nothing. */
enum { BLOCK_ALLOWANCE = 32 };

/* For a process with one thread, before its first block. */
void blocks_use_huge_pages(void);
/* Gives those pages back, unless a block is still in use. */
void blocks_release(void);

/* NULL if there is no memory. */
void *block_new(size_t size);
/* `size` is what the block was made with. `block` may be NULL. */
void block_free(void *block, size_t size);
/* Like realloc. */
void *block_resize(void *block, size_t old_size, size_t new_size);

#ifdef __cplusplus
}
#endif

#endif
