#include "base/memory.h"

#include "base/base.h"
#include "base/blocks.h"

#include <string.h>

/* Pools and chunks would hide misuse from AddressSanitizer, so under it every block comes from
   malloc. */
#ifdef __SANITIZE_ADDRESS__
enum { LARGEST_POOLED = 0 };
#else
enum { LARGEST_POOLED = POOL_GRAIN * (POOL_CLASSES - 1) };
#endif
enum { POOL_BLOCK_BYTES = 64 * 1024, FIRST_CHUNK_BYTES = 4096, LARGEST_CHUNK_BYTES = 64 * 1024 };

struct Block {
    Block *next, **link;
    _Alignas(POOL_GRAIN) size_t size; /* with this header */
};
_Static_assert(sizeof(Block) <= BLOCK_ALLOWANCE, "a pool block would waste a quarter");

static void link_block(Allocator *allocator, Block *block, size_t size) {
    block->size = size;
    block->next = allocator->blocks;
    block->link = &allocator->blocks;
    if (block->next)
        block->next->link = &block->next;
    allocator->blocks = block;
}

static void unlink_block(Block *block) {
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
}

static void *new_block(AstlVm *vm, size_t size) {
    vm_base(vm)->hooks.charge(vm, size);
    Block *block = size < SIZE_MAX / 2 ? block_new(sizeof(Block) + size) : NULL;
    if (!block)
        fail(vm, "out of memory");
    link_block(&vm_base(vm)->allocator, block, sizeof(Block) + size);
    return block + 1;
}

static size_t size_class(size_t size) {
    return (size + POOL_GRAIN - 1) / POOL_GRAIN;
}

static bool is_pooled(size_t size) {
    return size > 0 && size <= LARGEST_POOLED;
}

static void *carve(AstlVm *vm, size_t size) {
    Allocator *allocator = &vm_base(vm)->allocator;
    if ((size_t)(allocator->fresh_end - allocator->fresh) < size) {
        allocator->fresh = new_block(vm, POOL_BLOCK_BYTES);
        allocator->fresh_end = allocator->fresh + POOL_BLOCK_BYTES;
    }
    allocator->fresh += size;
    return allocator->fresh - size;
}

void *mem_alloc(AstlVm *vm, size_t size) {
    vm_base(vm)->allocator.live_bytes += size;
    if (!is_pooled(size))
        return new_block(vm, size);
    FreeSlot **slots = &vm_base(vm)->allocator.free_slots[size_class(size)];
    FreeSlot *slot = *slots;
    if (!slot)
        return carve(vm, size_class(size) * POOL_GRAIN);
    *slots = slot->next;
    return slot;
}

void *mem_zeroed(AstlVm *vm, size_t size) {
    return memset(mem_alloc(vm, size), 0, size);
}

void mem_free(AstlVm *vm, void *block, size_t size) {
    if (!block)
        return;
    vm_base(vm)->allocator.live_bytes -= size;
    if (is_pooled(size)) {
        FreeSlot *slot = block;
        slot->next = vm_base(vm)->allocator.free_slots[size_class(size)];
        vm_base(vm)->allocator.free_slots[size_class(size)] = slot;
    } else {
        Block *header = (Block *)block - 1;
        unlink_block(header);
        block_free(header, header->size);
    }
}

/* A large block often grows where it is, or moves without a copy. */
static void *resize_block(AstlVm *vm, Block *block, size_t size) {
    vm_base(vm)->hooks.charge(vm, size);
    unlink_block(block);
    Block *resized =
        size < SIZE_MAX / 2 ? block_resize(block, block->size, sizeof(Block) + size) : NULL;
    if (!resized) {
        link_block(&vm_base(vm)->allocator, block, block->size);
        fail(vm, "out of memory");
    }
    link_block(&vm_base(vm)->allocator, resized, sizeof(Block) + size);
    return resized + 1;
}

void *mem_resize(AstlVm *vm, void *block, size_t old_size, size_t new_size) {
    if (block && !is_pooled(old_size) && !is_pooled(new_size)) {
        vm_base(vm)->allocator.live_bytes += new_size - old_size;
        return resize_block(vm, (Block *)block - 1, new_size);
    }
    void *resized = mem_alloc(vm, new_size);
    if (block)
        memcpy(resized, block, min_size(old_size, new_size));
    mem_free(vm, block, old_size);
    return resized;
}

void mem_free_all(AstlVm *vm) {
    for (Block *block = vm_base(vm)->allocator.blocks, *next; block; block = next) {
        next = block->next;
        block_free(block, block->size);
    }
    vm_base(vm)->allocator = (Allocator){0};
}

void *vector_grow(AstlVm *vm, void *items, size_t *room, size_t needed, size_t item_size) {
    size_t larger = max_size(*room ? *room * 2 : 4, needed);
    items = mem_resize(vm, items, *room * item_size, larger * item_size);
    *room = larger;
    return items;
}

typedef struct ArenaChunk {
    struct ArenaChunk *next;
    size_t size;
} ArenaChunk;

static void add_chunk(AstlVm *vm, Arena *arena, size_t needed) {
    size_t size = arena->chunks ? arena->chunks->size * 2 : FIRST_CHUNK_BYTES;
    size = min_size(size, LARGEST_CHUNK_BYTES);
    if (LARGEST_POOLED == 0 || size < needed + sizeof(ArenaChunk))
        size = needed + sizeof(ArenaChunk);
    ArenaChunk *chunk = mem_alloc(vm, size);
    *chunk = (ArenaChunk){arena->chunks, size};
    *arena = (Arena){chunk, (char *)(chunk + 1), (char *)chunk + size};
}

static void *arena_take(AstlVm *vm, Arena *arena, size_t size) {
    size = (size + sizeof(void *) - 1) & ~(sizeof(void *) - 1);
    if (!arena->chunks || (size_t)(arena->end - arena->next) < size)
        add_chunk(vm, arena, size);
    arena->next += size;
    return arena->next - size;
}

void *arena_alloc(AstlVm *vm, Arena *arena, size_t size) {
    return memset(arena_take(vm, arena, size), 0, size);
}

void *arena_copy(AstlVm *vm, Arena *arena, const void *data, size_t size) {
    void *copy = arena_take(vm, arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

char *arena_text(AstlVm *vm, Arena *arena, const char *text) {
    return arena_copy(vm, arena, text, strlen(text) + 1);
}

void arena_free(AstlVm *vm, Arena *arena) {
    for (ArenaChunk *chunk = arena->chunks, *next; chunk; chunk = next) {
        next = chunk->next;
        mem_free(vm, chunk, chunk->size);
    }
    *arena = (Arena){0};
}

void buffer_add(AstlVm *vm, Buffer *buffer, const char *bytes, size_t length) {
    vector_reserve(vm, buffer, buffer->count + length + 1);
    if (length)
        memcpy(buffer->items + buffer->count, bytes, length);
    buffer->count += length;
    buffer->items[buffer->count] = '\0';
}

void buffer_add_text(AstlVm *vm, Buffer *buffer, const char *text) {
    buffer_add(vm, buffer, text, strlen(text));
}

void buffer_add_char(AstlVm *vm, Buffer *buffer, char c) {
    buffer_add(vm, buffer, &c, 1);
}

void buffer_format(AstlVm *vm, Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    vector_reserve(vm, buffer, buffer->count + length + 1);
    va_start(arguments, format);
    (void)vsnprintf(buffer->items + buffer->count, length + 1, format, arguments);
    va_end(arguments);
    buffer->count += length;
}

bool buffer_read(AstlVm *vm, Buffer *buffer, FILE *file) {
    char bytes[16 * 1024];
    size_t length;
    do {
        length = fread(bytes, 1, sizeof bytes, file);
        buffer_add(vm, buffer, bytes, length);
    } while (length == sizeof bytes);
    return !ferror(file);
}
