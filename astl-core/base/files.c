#include "base/files.h"

#include "base/base.h"
#include "base/parcel.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

uint64_t digest(uint64_t hash, const void *bytes, size_t length) {
    for (const unsigned char *at = bytes; length > 0; length--)
        hash = (hash ^ *at++) * UINT64_C(0x100000001B3);
    return hash;
}

const char *formatted(AstlVm *vm, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_alloc(vm, lasting_arena(vm), size);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *suffix_of(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot : path + strlen(path);
}

const char *path_from(AstlVm *vm, const char *directory, const char *path) {
    if (path[0] == '/')
        return formatted(vm, "%s", path);
    bool has_slash = *directory && !*base_name(directory);
    return formatted(vm, "%s%s%s", directory, has_slash ? "" : "/", path);
}

const char *real_path(AstlVm *vm, const char *path) {
    char real[PATH_MAX];
    const char *found = input_realpath(path, real) ? real : path;
    return interned_text(vm, found, strlen(found));
}

const char *path_below(const char *directory, const char *path) {
    size_t length = strcmp(directory, "/") == 0 ? 0 : strlen(directory);
    return strncmp(path, directory, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

bool ends_with_path(const char *path, const char *end) {
    size_t length = strlen(path), end_length = strlen(end);
    return length >= end_length && strcmp(path + length - end_length, end) == 0 &&
           (length == end_length || path[length - end_length - 1] == '/');
}

const char *short_path(AstlVm *vm, const char *path) {
    const char *below = path_below(real_path(vm, "."), path);
    return below ? below : path;
}

const char *parent_of(AstlVm *vm, const char *path) {
    size_t length = (size_t)(base_name(path) - path);
    return length ? interned_text(vm, path, length - (length > 1)) : interned_text(vm, ".", 1);
}

bool is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool read_whole_file(AstlVm *vm, const char *path, Buffer *to) {
    FILE *stream = input_open(path);
    if (!stream)
        return false;
    bool is_read = buffer_read(vm, to, stream);
    int reason = errno;
    (void)fclose(stream);
    errno = reason;
    return is_read;
}

/* Closes the descriptor. */
static bool write_parts(int descriptor, const Bytes *parts, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t done = 0; done < parts[i].length;) {
            ssize_t written = write(descriptor, parts[i].start + done, parts[i].length - done);
            if (written < 0 && errno != EINTR) {
                int reason = errno;
                close(descriptor);
                errno = reason;
                return false;
            }
            done += written > 0 ? (size_t)written : 0;
        }
    }
    return close(descriptor) == 0;
}

static const char *discard(const char *draft) {
    int reason = errno;
    unlink(draft);
    errno = reason;
    return NULL;
}

/* A change of owner clears the set-id bits, so the mode comes second. */
static bool copy_status(const char *draft, const struct stat *status) {
    if (chown(draft, status->st_uid, status->st_gid) != 0)
        (void)!chown(draft, (uid_t)-1, status->st_gid);
    return chmod(draft, status->st_mode & 07777) == 0;
}

const char *write_draft(AstlVm *vm, const char *path, const Bytes *parts, size_t count) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    const char *draft;
    int descriptor, attempt = 0;
    /* Not mkstemp, which ignores the umask. */
    do {
        draft = formatted(vm, "%.*s.astl-%ld-%d.tmp", (int)(base_name(path) - path), path,
                          (long)getpid(), attempt++);
        descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor < 0)
        return NULL;
    if (!write_parts(descriptor, parts, count) || (exists && !copy_status(draft, &status)))
        return discard(draft);
    return draft;
}

bool sync_file(const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool is_synced = fsync(descriptor) == 0;
    return close(descriptor) == 0 && is_synced;
}

bool try_to_write_whole_file(AstlVm *vm, const char *path, const Bytes *parts, size_t count) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return descriptor >= 0 && write_parts(descriptor, parts, count);
    }
    const char *target = exists ? real_path(vm, path) : path;
    const char *draft = write_draft(vm, target, parts, count);
    return draft && (rename(draft, target) == 0 || discard(draft));
}

void write_whole_file(AstlVm *vm, const char *path, const Bytes *parts, size_t count) {
    if (!try_to_write_whole_file(vm, path, parts, count))
        fail(vm, "cannot write '%s': %s", path, strerror(errno));
}

const char *output_file(AstlVm *vm, const char *path, const char *source, const char *object,
                        const char *suffix) {
    enum { LONGEST_STEM = 128 };
    if (*base_name(path) && !is_directory(path))
        return path;
    make_directories(vm, path);
    source = real_path(vm, source);
    object = object ? path_from(vm, real_path(vm, "."), object) : "";
    uint64_t hash = digest(digest(FIRST_DIGEST, source, strlen(source)), object, strlen(object));
    return formatted(vm, "%s%s%.*s-%016" PRIx64 "%s", path, *base_name(path) ? "/" : "",
                     LONGEST_STEM, base_name(source), hash, suffix);
}

bool try_to_make_directories(AstlVm *vm, const char *path) {
    char *part = arena_text(vm, lasting_arena(vm), path);
    for (size_t end = 0; path[end];) {
        end += 1 + strcspn(path + end + 1, "/");
        part[end] = '\0';
        if (!is_directory(part) && mkdir(part, 0777) != 0) {
            if (errno != EEXIST)
                return false;
            errno = ENOTDIR;
            if (!is_directory(part))
                return false;
        }
        part[end] = path[end];
    }
    return true;
}

void make_directories(AstlVm *vm, const char *path) {
    if (!try_to_make_directories(vm, path))
        fail(vm, "cannot make the directory '%s': %s", path, strerror(errno));
}

bool try_to_list_directory(AstlVm *vm, const char *path, Words *names) {
    DIR *directory = opendir(path);
    if (!directory)
        return false;
    for (const struct dirent *entry; (entry = readdir(directory));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            vector_push(vm, names, arena_text(vm, lasting_arena(vm), entry->d_name));
    closedir(directory);
    sort_words(names);
    return true;
}

Words list_directory(AstlVm *vm, const char *path) {
    Words names = {0};
    if (!try_to_list_directory(vm, path, &names))
        fail(vm, "cannot read the directory '%s': %s", path, strerror(errno));
    return names;
}

const char *make_scratch_directory(AstlVm *vm) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    char *path = arena_text(vm, lasting_arena(vm), formatted(vm, "%s/astl-XXXXXX", parent));
    if (!mkdtemp(path))
        fail(vm, "cannot make a directory in '%s': %s", parent, strerror(errno));
    return real_path(vm, path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

void remove_tree(const char *path) {
    enum { OPEN_DIRECTORIES = 16 };
    nftw(path, remove_entry, OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS);
}
