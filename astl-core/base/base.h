/* base/: memory, maps, text, errors, files and processes. It includes nothing else of the core, and
 * is the only folder that the plugin may use beside astl.h.
 *
 * Most functions here take an AstlVm, but see only its first member, the Base below. Two things
 * hold at all times:
 *
 * - The allocator knows every block (memory.h). So no function returns NULL for want of memory,
 *   and none has to clean up before it fails.
 * - An error ends the run. `fail` unwinds to the function of astl.h that the host called, and every
 *   later one returns at once.
 *
 * Read memory.h and map.h first; the other modules stand alone. */
#ifndef ASTL_BASE_BASE_H
#define ASTL_BASE_BASE_H

#include "base/memory.h"

#include <setjmp.h>

enum { MESSAGE_SIZE = 4096 };

/* What base/ needs from the VM around it. */
typedef struct BaseHooks {
    /* Before the system is asked for `size` bytes, which `live_bytes` includes already. May fail.
     */
    void (*charge)(AstlVm *vm, size_t size);
    /* The one copy of these bytes, with a NUL behind. It lasts as long as the VM. */
    const char *(*intern)(AstlVm *vm, const char *bytes, size_t length);
    /* Notes where the run stands, when `fail` has set the message. */
    void (*locate_failure)(AstlVm *vm);
} BaseHooks;

typedef struct Base {
    Allocator allocator;
    Arena arena;
    BaseHooks hooks;
    AstlStatus status;
    jmp_buf on_failure;
    char message[MESSAGE_SIZE]; /* needs no allocation, so it can say that memory has run out */
} Base;

static inline Base *vm_base(const AstlVm *vm) {
    return (Base *)vm;
}

/* For what lives as long as the VM. */
static inline Arena *lasting_arena(AstlVm *vm) {
    return &vm_base(vm)->arena;
}

static inline const char *interned_text(AstlVm *vm, const char *bytes, size_t length) {
    return vm_base(vm)->hooks.intern(vm, bytes, length);
}

/* Interns the text, and frees the buffer. */
const char *intern_buffer(AstlVm *vm, Buffer *buffer);

/* The error stands at the instruction that is running, if any, and shows the call stack. */
_Noreturn void fail(AstlVm *vm, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Ends the run with this status. */
_Noreturn void unwind(AstlVm *vm, AstlStatus status);

/* Opens each function of astl.h that can fail, and returns `failure` from it if anything does.
   None of them is called while another is active, so one jump buffer serves. */
#define GUARD(vm, failure)                        \
    do {                                          \
        if (vm_base(vm)->status != ASTL_OK)       \
            return failure;                       \
        if (setjmp(vm_base(vm)->on_failure) != 0) \
            return failure;                       \
    } while (0)
#define GUARD_VOID(vm) GUARD(vm, )
/* For a function that finds its VM through an object, which is NULL if making that has failed. */
#define GUARD_OBJECT(object, vm, failure) \
    do {                                  \
        if (!(object))                    \
            return failure;               \
        GUARD(vm, failure);               \
    } while (0)
#define GUARD_OBJECT_VOID(object, vm) GUARD_OBJECT(object, vm, )

#endif
