#include "cli/project/cache.h"

#include "c/grammar.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { KEY_DIGITS = 16, MOST_IDLE_SECONDS = 30 * 24 * 60 * 60 };

static uint64_t add_word(uint64_t hash, const char *word) {
    return word ? digest(hash, word, strlen(word) + 1) : digest(hash, "\xFF", 1);
}

static uint64_t digest_of_tools(Job *job) {
    static const char *const variables[] = {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH",
                                            "GCC_EXEC_PREFIX", "COMPILER_PATH"};
    AstlVm *vm = job->vm;
    uint64_t hash = add_word(FIRST_DIGEST, known_digest(job, vm->host.plugin));
    hash = add_word(hash, known_digest(job, "/proc/self/exe"));
    /* The plugin may hand over to one that is installed beside it, for another compiler. */
    const char *home = parent_of(vm, vm->host.plugin);
    Words names = {0};
    try_to_list_directory(vm, home, &names);
    for (size_t i = 0; i < names.count; i++)
        if (strncmp(names.items[i], "gcc-", strlen("gcc-")) == 0)
            hash = add_word(
                hash, known_digest(job, formatted(vm, "%s/%s/astl.so", home, names.items[i])));
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        hash = add_word(hash, getenv(variables[i]));
    return hash;
}

static const char *directory_of_user(AstlVm *vm) {
    const char *caches = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (caches && caches[0] == '/')
        return path_from(vm, caches, "astl");
    return home && *home ? path_from(vm, home, ".cache/astl") : NULL;
}

Cache open_cache(Job *job, const char *directory) {
    AstlVm *vm = job->vm;
    const char *path = directory ? directory : directory_of_user(vm);
    bool is_usable = path && try_to_make_directories(vm, path) && access(path, W_OK) == 0;
    if (directory && !is_usable)
        fail(vm, "cannot write to the cache '%s': %s", directory, strerror(errno));
    return (Cache){.job = job,
                   .directory = is_usable ? real_path(vm, path) : job->scratch,
                   .tools = digest_of_tools(job)};
}

/* The user may have named a directory that holds other files too. */
static bool is_entry(const char *name) {
    static const char prefix[] = "astl-";
    const char *key = name + strlen(prefix);
    return strncmp(name, prefix, strlen(prefix)) == 0 &&
           strspn(key, "0123456789abcdef") == KEY_DIGITS &&
           is_name_among(key + KEY_DIGITS, ".json .unit .sketch .memo");
}

void close_cache(const Cache *cache) {
    AstlVm *vm = cache->job->vm;
    Words names = {0};
    if (cache->has_grown)
        try_to_list_directory(vm, cache->directory, &names);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = path_from(vm, cache->directory, names.items[i]);
        struct stat status;
        if (is_entry(names.items[i]) && stat(path, &status) == 0 &&
            time(NULL) - status.st_mtime > MOST_IDLE_SECONDS)
            unlink(path);
    }
}

const char *cache_entry(const Cache *cache, const char *directory, const Words *words) {
    AstlVm *vm = cache->job->vm;
    uint64_t hash = add_word(cache->tools, real_path(vm, directory ? directory : "."));
    for (size_t i = 0; i < words->count; i++)
        hash = add_word(hash, words->items[i]);
    return formatted(vm, "%s/astl-%0*" PRIx64, cache->directory, KEY_DIGITS, hash);
}

/* Cache.holders leads from a name to the directories seen so far that have an entry of that name.
 */
typedef struct Holder {
    const struct Holder *next;
    const char *directory; /* interned */
} Holder;

static void add_searched(Cache *cache, Map *searched, const char *path) {
    AstlVm *vm = cache->job->vm;
    const char *directory = symbol(vm, path)->bytes;
    Words names = {0};
    if (map_add(vm, searched, KEY(directory), 0) && map_add(vm, &cache->listed, KEY(directory), 0))
        try_to_list_directory(vm, directory, &names);
    for (size_t i = 0; i < names.count; i++) {
        uint64_t name = digest(FIRST_DIGEST, names.items[i], strlen(names.items[i]));
        Holder *holder = ARENA_NEW(vm, lasting_arena(vm), Holder);
        *holder = (Holder){map_get(&cache->holders, name, 0), directory};
        map_put(vm, &cache->holders, name, 0, holder);
    }
    vector_free(vm, &names);
}

static void add_flag_directories(Cache *cache, Map *searched, const char *base,
                                 const Words *flags) {
    static const char *const options[] = {"-I", "-iquote", "-isystem", "-idirafter"};
    for (size_t i = 0; i < flags->count; i++) {
        for (size_t k = 0; k < COUNT_OF(options); k++) {
            const char *value = flags->items[i] + strlen(options[k]);
            if (strncmp(flags->items[i], options[k], strlen(options[k])) != 0)
                continue;
            value = !*value && i + 1 < flags->count ? flags->items[i + 1] : value;
            add_searched(cache, searched, path_from(cache->job->vm, base, value));
        }
    }
}

/* Sums up the files that some end of the path names in the searched directories. */
static uint64_t namesakes_of(Cache *cache, const Map *searched, const char *path, Buffer *other) {
    uint64_t sum = 0;
    for (const char *end = path; *(end += strspn(end, "/")); end += strcspn(end, "/")) {
        const Holder *holder =
            map_get(&cache->holders, digest(FIRST_DIGEST, end, strcspn(end, "/")), 0);
        for (; holder; holder = holder->next) {
            if (!map_get(searched, KEY(holder->directory), 0))
                continue;
            other->count = 0;
            buffer_format(cache->job->vm, other, "%s/%s", holder->directory, end);
            if (strcmp(other->items, path) != 0 && access(other->items, F_OK) == 0)
                sum += digest(FIRST_DIGEST, other->items, other->count);
        }
    }
    return sum;
}

/* A new header can hide one that was read, with no change to any input. This changes then. */
static const char *namesakes(Cache *cache, const Words *flags, const UnitResult *result) {
    AstlVm *vm = cache->job->vm;
    if (!flags)
        return "";
    Map searched = {0};
    Words inputs = {0};
    Buffer path = {0};
    const char *uri;
    json_t *value;
    add_flag_directories(cache, &searched, result->directory, flags);
    json_object_foreach(value_at(result->properties, "inputs"), uri, value) {
        vector_push(vm, &inputs, file_of_uri(cache->job, result->directory, uri));
        add_searched(cache, &searched, parent_of(vm, vector_last(&inputs)));
    }
    uint64_t sum = 0;
    for (size_t i = 0; i < inputs.count; i++)
        sum += namesakes_of(cache, &searched, inputs.items[i], &path);
    map_free(vm, &searched);
    vector_free(vm, &inputs);
    vector_free(vm, &path);
    return formatted(vm, "%" PRIx64, sum);
}

bool find_in_cache(Cache *cache, const char *entry, const Words *flags, UnitResult *result) {
    AstlVm *vm = cache->job->vm;
    const char *path = formatted(vm, "%s.json", entry);
    read_result(cache->job, path, result);
    if (result->log &&
        (changed_input(cache->job, result) ||
         strcmp(namesakes(cache, flags, result), text_at(result->properties, "namesakes")) != 0))
        free_result(result);
    if (result->log) {
        utimensat(AT_FDCWD, path, NULL, 0);
        utimensat(AT_FDCWD, formatted(vm, "%s.unit", entry), NULL, 0);
        utimensat(AT_FDCWD, formatted(vm, "%s.sketch", entry), NULL, 0);
    }
    return result->log != NULL;
}

/* A function past the budget has a place, and is past it every time. A missing header has none. */
static bool is_repeatable(const UnitResult *result) {
    size_t i;
    json_t *each;
    json_array_foreach(value_at(result->run, "invocations.0.toolExecutionNotifications"), i, each) {
        if (!value_at(each, "locations"))
            return false;
    }
    return !json_is_true(value_at(result->properties, "volatile"));
}

void add_to_cache(Cache *cache, const char *entry, const Words *flags, const UnitResult *result) {
    AstlVm *vm = cache->job->vm;
    if (!is_repeatable(result))
        return;
    json_object_set_new(result->properties, "namesakes",
                        json_string(namesakes(cache, flags, result)));
    Buffer text = {0};
    add_json(vm, &text, result->log, JSON_COMPACT);
    const char *path = formatted(vm, "%s.json", entry);
    if (!try_to_write_whole_file(vm, path, &(Bytes){text.items, text.count}, 1) &&
        !cache->has_failed) {
        (void)fprintf(stderr, "astl: warning: cannot write to the cache '%s': %s\n",
                      parent_of(vm, path), strerror(errno));
        cache->has_failed = true;
    }
    vector_free(vm, &text);
    cache->has_grown = true;
}
