/* The one allocator, and the containers for C data that are built on it.
 *
 * It knows every block, so closing the VM frees everything even after an error has unwound
 * the stack. No function here returns NULL: without memory, they fail with an Astl error. */
#ifndef ASTL_BASE_MEMORY_H
#define ASTL_BASE_MEMORY_H

#include "astl.h"

#include <stdarg.h>

enum { POOL_GRAIN = 16, POOL_CLASSES = 65 };

typedef struct Block Block;
typedef struct FreeSlot {
    struct FreeSlot *next;
} FreeSlot;

typedef struct Allocator {
    FreeSlot *free_slots[POOL_CLASSES];
    char *fresh, *fresh_end; /* the unused part of the newest pool block */
    Block *blocks;
    size_t live_bytes;
} Allocator;

void *mem_alloc(AstlVm *vm, size_t size);
void *mem_zeroed(AstlVm *vm, size_t size);
/* `size` is what the block was made with. `block` may be NULL. */
void mem_free(AstlVm *vm, void *block, size_t size);
void *mem_resize(AstlVm *vm, void *block, size_t old_size, size_t new_size);
void mem_free_all(AstlVm *vm);

/* A growing array, empty when zeroed. */
#define VECTOR(Item)        \
    struct {                \
        Item *items;        \
        size_t count, room; \
    }
void *vector_grow(AstlVm *vm, void *items, size_t *room, size_t needed, size_t item_size);
#define vector_reserve(vm, v, needed)                                                              \
    ((void)((needed) > (v)->room                                                                   \
                ? (v)->items = vector_grow(vm, (v)->items, &(v)->room, needed, sizeof *(v)->items) \
                : NULL))
#define vector_push(vm, v, ...)                                                     \
    (vector_reserve(vm, v, (v)->count + 1), (v)->items[(v)->count] = (__VA_ARGS__), \
     (void)(v)->count++)
#define vector_pop(v) ((v)->items[--(v)->count])
#define vector_last(v) ((v)->items[(v)->count - 1])
#define vector_free(vm, v)                                                        \
    (mem_free(vm, (v)->items, (v)->room * sizeof *(v)->items), (v)->items = NULL, \
     (void)((v)->count = (v)->room = 0))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

/* Memory that is dropped in one go. Empty when zeroed. */
typedef struct Arena {
    struct ArenaChunk *chunks;
    char *next, *end;
} Arena;

/* Returns zeroed memory. */
void *arena_alloc(AstlVm *vm, Arena *arena, size_t size);
void *arena_copy(AstlVm *vm, Arena *arena, const void *data, size_t size);
char *arena_text(AstlVm *vm, Arena *arena, const char *text);
void arena_free(AstlVm *vm, Arena *arena);
#define ARENA_NEW(vm, arena, Type) ((Type *)arena_alloc(vm, arena, sizeof(Type)))

/* Text under construction. It ends in a NUL that `count` leaves out, once anything was added. */
typedef VECTOR(char) Buffer;
void buffer_add(AstlVm *vm, Buffer *buffer, const char *bytes, size_t length);
void buffer_add_text(AstlVm *vm, Buffer *buffer, const char *text);
void buffer_add_char(AstlVm *vm, Buffer *buffer, char c);
void buffer_format(AstlVm *vm, Buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Appends all that is left in `file`. Returns false on a read error. */
bool buffer_read(AstlVm *vm, Buffer *buffer, FILE *file);

#endif
