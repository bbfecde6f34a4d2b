/* flow/unit/: a translation unit as a file, with its tree, its graph, and the host's answers about
 * its places, types and objects. The plugin writes such files, and the `astl` command runs rules on
 * them without GCC. docs/scripts.md describes the frame.
 *
 * A unit file is input from outside: a damaged one ends in an error, never in a crash. Files of
 * every released format must still open.
 *
 * Read archive.h first. compiler.c runs GCC to make a unit file. */
#ifndef ASTL_FLOW_UNIT_UNIT_H
#define ASTL_FLOW_UNIT_UNIT_H

#include "base/files.h"
#include "language/runtime/function.h"

/* Whether the bytes claim to be a unit file. */
bool is_unit_file(Bytes bytes);

/* Adds the unit to the VM and lends its root. If the file, which `name` is for, is damaged or
   in another format, returns NULL and appends why to `problem`. */
Tree *read_unit(AstlVm *vm, Bytes bytes, const char *name, Buffer *problem);

/* One run of GCC, on one source file. */
typedef struct Compilation {
    const char *directory; /* NULL for the current one */
    const char *source;
    Words flags;          /* without any that name an output or an action */
    const char *compiler; /* NULL for the default one */
} Compilation;

/* ASTL_GCC, or else the compiler that AstlHost.plugin was built for. */
const char *default_compiler(AstlVm *vm);
const char *compiler_of(AstlVm *vm, const Compilation *compilation);

/* Adds the compiler, the flags, `-fsyntax-only` and the source. */
void add_compile_command(AstlVm *vm, const Compilation *compilation, Words *command);

/* Adds those of a build's flags that say how the source is read, and leaves out the others. */
void add_reading_flags(AstlVm *vm, Words *to, const char *const *flags, size_t count);

/* Has GCC and AstlHost.plugin write the unit file `path`, which is absolute. On failure, returns
   false with GCC's message in `problem`. */
bool compile_unit(AstlVm *vm, const Compilation *compilation, const char *path, Buffer *problem);

extern const Native unit_builtins[];

#endif
