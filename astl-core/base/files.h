/* Files and directories. Paths that are returned live as long as the VM. */
#ifndef ASTL_BASE_FILES_H
#define ASTL_BASE_FILES_H

#include "base/process.h"

typedef struct Bytes {
    const char *start;
    size_t length;
} Bytes;

/* FNV-1a, going on from `hash`. Names and stored formats depend on it. */
#define FIRST_DIGEST UINT64_C(0xCBF29CE484222325)
uint64_t digest(uint64_t hash, const void *bytes, size_t length);

const char *formatted(AstlVm *vm, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *base_name(const char *path);
/* Within `path`: from the last dot of its last part, or else its end. */
const char *suffix_of(const char *path);
/* `path`, if it is relative, from `directory`. */
const char *path_from(AstlVm *vm, const char *directory, const char *path);
/* Without links and dots, if the file exists; else `path`. */
const char *real_path(AstlVm *vm, const char *path);
/* An absolute path, from the current directory if it lies below that. */
const char *short_path(AstlVm *vm, const char *path);
/* The rest of `path` if it lies below `directory`, or else NULL. Both are real. */
const char *path_below(const char *directory, const char *path);
/* Whether `end` is all of `path`, or its last parts. */
bool ends_with_path(const char *path, const char *end);
/* The directory that holds it, interned. That of "/" is "/", and that of a bare name ".". */
const char *parent_of(AstlVm *vm, const char *path);
bool is_directory(const char *path);

/* Appends the file. Returns false, with errno set, if it cannot be read. */
bool read_whole_file(AstlVm *vm, const char *path, Buffer *to);

/* Writes a new file beside `path`, to be renamed to it, and returns its name. If `path` exists, the
   draft gets its mode and, where allowed, its owner. Returns NULL with errno set on failure. */
const char *write_draft(AstlVm *vm, const char *path, const Bytes *parts, size_t count);
/* Waits until the file is on the disk. Returns false with errno set on failure. */
bool sync_file(const char *path);
/* The file appears whole or not at all. A link is followed, and a device written to. */
void write_whole_file(AstlVm *vm, const char *path, const Bytes *parts, size_t count);
/* Returns false with errno set on failure. */
bool try_to_write_whole_file(AstlVm *vm, const char *path, const Bytes *parts, size_t count);

/* Where the output of one compile goes: `path` or, if that is a directory or ends in a slash, a
   file there that no other source or object gets. `object` may be NULL. Makes the directory. */
const char *output_file(AstlVm *vm, const char *path, const char *source, const char *object,
                        const char *suffix);

void make_directories(AstlVm *vm, const char *path);
/* The names in it, sorted and without "." and "..". */
Words list_directory(AstlVm *vm, const char *path);
/* These two return false with errno set on failure. */
bool try_to_make_directories(AstlVm *vm, const char *path);
bool try_to_list_directory(AstlVm *vm, const char *path, Words *names);
/* A new, private directory under TMPDIR, for the caller to remove. */
const char *make_scratch_directory(AstlVm *vm);
/* Follows no link. */
void remove_tree(const char *path);

#endif
