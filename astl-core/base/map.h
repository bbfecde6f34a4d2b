/* A hash table from a pair of words to a pointer, for C data. It owns neither. Empty when zeroed.
 * Its order depends on addresses, so nothing that a user sees may depend on iterating over it. */
#ifndef ASTL_BASE_MAP_H
#define ASTL_BASE_MAP_H

#include "astl.h"

typedef struct MapEntry {
    uint64_t first, second;
    void *value; /* NULL in an unused entry */
} MapEntry;

typedef struct Map {
    MapEntry *entries;
    size_t count, room;
} Map;

#define KEY(pointer) ((uint64_t)(uintptr_t)(pointer))

static inline void *key_pointer(uint64_t key) {
    return (void *)(uintptr_t)key; // NOLINT(performance-no-int-to-ptr): it came from KEY
}

/* NULL if the key is absent. */
void *map_get(const Map *map, uint64_t first, uint64_t second);
/* `value` is not NULL. Returns whether the key is new. */
bool map_put(AstlVm *vm, Map *map, uint64_t first, uint64_t second, void *value);
void map_remove(Map *map, uint64_t first, uint64_t second);
void map_free(AstlVm *vm, Map *map);

/* For a map used as a set. Returns whether the key is new. */
static inline bool map_add(AstlVm *vm, Map *map, uint64_t first, uint64_t second) {
    return map_put(vm, map, first, second, map);
}

static inline uint64_t hash_pair(uint64_t first, uint64_t second) {
    uint64_t hash = (first ^ (second * 0xC2B2AE3D27D4EB4FU)) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

/* Deletion under linear probing: whether the entry in slot `at`, whose search starts at `home`,
   is still found after moving back into `hole`. */
static inline bool may_fill_hole(size_t home, size_t hole, size_t at, size_t mask) {
    return ((at - home) & mask) >= ((at - hole) & mask);
}

#endif
