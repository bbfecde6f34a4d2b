#include "cli/project/database.h"

#include "base/encoding.h"
#include "c/grammar.h"

#include <errno.h>
#include <jansson.h>
#include <string.h>

enum { MAX_RESPONSE_NESTING = 16 };

static void expand_response_files(AstlVm *vm, const char *directory, const Words *flags, Words *to,
                                  int nesting) {
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        Buffer text = {0};
        Words inner = {0};
        if (flag[0] == '@' && nesting < MAX_RESPONSE_NESTING &&
            read_whole_file(vm, path_from(vm, directory ? directory : ".", flag + 1), &text) &&
            decode_text(vm, &text) && split_words(vm, text.count ? text.items : "", &inner))
            expand_response_files(vm, directory, &inner, to, nesting + 1);
        else
            vector_push(vm, to, flag);
        vector_free(vm, &text);
    }
}

static Products products_of(AstlVm *vm, const char *directory, const Words *flags) {
    static const char sarif[] = "-fplugin-arg-astl-sarif=";
    Products products = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        if (strncmp(flag, sarif, strlen(sarif)) == 0)
            vector_push(vm, &products.results, path_from(vm, directory, flag + strlen(sarif)));
        else if (strncmp(flag, "-o", 2) == 0 && (flag[2] || i + 1 < flags->count))
            products.object = path_from(vm, directory, flag[2] ? flag + 2 : flags->items[++i]);
    }
    return products;
}

void add_compilation(Job *job, const char *directory, const char *source, const Words *flags) {
    AstlVm *vm = job->vm;
    const char *here = directory ? directory : ".";
    const char *real = real_path(vm, path_from(vm, here, source));
    Compilation compilation = {.directory = directory, .source = source};
    Words all = {0}, reading = {0};
    expand_response_files(vm, directory, flags, &all, 0);
    add_reading_flags(vm, &reading, all.items, all.count);
    for (size_t i = 0; i < reading.count; i++) {
        const char *word = reading.items[i];
        if (word[0] != '-' && real_path(vm, path_from(vm, here, word)) == real)
            compilation.source = word;
        else if (strcmp(word, "--") != 0)
            vector_push(vm, &compilation.flags, word);
    }
    vector_push(vm, &job->compilations, compilation);
    vector_push(vm, &job->products, products_of(vm, real_path(vm, here), &all));
}

Words real_sources(Job *job) {
    AstlVm *vm = job->vm;
    Words sources = {0};
    for (size_t i = 0; i < job->compilations.count; i++) {
        const Compilation *compilation = &job->compilations.items[i];
        const char *directory =
            real_path(vm, compilation->directory ? compilation->directory : ".");
        vector_push(vm, &sources, real_path(vm, path_from(vm, directory, compilation->source)));
    }
    return sources;
}

typedef struct Entry {
    const char *directory, *file;
    Words command;
} Entry;

static const char *text_of(AstlVm *vm, const json_t *value) {
    return json_is_string(value) ? arena_text(vm, lasting_arena(vm), json_string_value(value))
                                 : NULL;
}

/* Returns NULL, or what is wrong. */
static const char *read_entry(AstlVm *vm, const json_t *object, Entry *entry) {
    const json_t *arguments = json_object_get(object, "arguments");
    const char *command = text_of(vm, json_object_get(object, "command"));
    *entry = (Entry){text_of(vm, json_object_get(object, "directory")),
                     text_of(vm, json_object_get(object, "file")),
                     {0}};
    if (!entry->directory || !entry->file)
        return "it needs the strings \"directory\" and \"file\"";
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        vector_push(vm, &entry->command, text_of(vm, json_array_get(arguments, i)));
        if (!vector_last(&entry->command))
            return "its \"arguments\" must be strings";
    }
    if (!entry->command.count && command && !split_words(vm, command, &entry->command))
        return "a quote in its \"command\" is not closed";
    return entry->command.count ? NULL : "it needs \"arguments\" or a \"command\"";
}

static bool has_suffix_among(const char *path, const char *suffixes) {
    const char *dot = strrchr(base_name(path), '.');
    return dot && is_name_among(dot, suffixes);
}

/* Launchers and their settings come first, as in `env A=B ccache gcc`, so the compiler is the last
   word before any flag or the source. */
static size_t compiler_index(const Entry *entry) {
    const char *const *words = entry->command.items;
    size_t index = 0;
    for (; index + 1 < entry->command.count; index++) {
        const char *next = words[index + 1];
        bool is_cmake_env =
            strcmp(base_name(words[index]), "cmake") == 0 && strcmp(next, "-E") == 0;
        if ((strspn(next, "-@") && !is_cmake_env) ||
            strcmp(base_name(next), base_name(entry->file)) == 0)
            break;
    }
    return index;
}

static bool is_c_or_cxx(const char *file, const Words *flags) {
    const char *language = NULL;
    for (size_t i = 0; i < flags->count; i++)
        if (strncmp(flags->items[i], "-x", 2) == 0)
            language = !flags->items[i][2] && i + 1 < flags->count ? flags->items[i + 1]
                                                                   : flags->items[i] + 2;
    if (language && is_name_among(language, "c-header c++-header"))
        return false;
    return (language && is_name_among(language, "c c++")) ||
           has_suffix_among(file, ".c .cc .cp .cpp .cxx .c++ .C .CPP .i .ii");
}

static void add_entry(Job *job, const char *base, const Entry *entry) {
    AstlVm *vm = job->vm;
    const Words *command = &entry->command;
    size_t compiler = compiler_index(entry);
    Words flags = {0};
    if (strstr(base_name(command->items[compiler]), "++") && has_suffix_among(entry->file, ".c"))
        vector_push(vm, &flags, "-xc++");
    add_words(vm, &flags, command->items + compiler + 1, command->count - compiler - 1);
    if (!is_c_or_cxx(entry->file, &flags))
        return;
    const char *directory = path_from(vm, base, entry->directory), *name = command->items[compiler];
    add_compilation(job, directory, entry->file, &flags);
    vector_last(&job->compilations).compiler =
        strchr(name, '/') ? path_from(vm, directory, name) : name;
}

const char *database_file(AstlVm *vm, const char *path) {
    return is_directory(path) ? path_from(vm, path, DATABASE_NAME) : path;
}

void read_database(Job *job, const char *path) {
    AstlVm *vm = job->vm;
    path = database_file(vm, path);
    const char *base = real_path(vm, parent_of(vm, path));
    Buffer text = {0};
    if (!read_whole_file(vm, path, &text))
        fail(vm, "cannot read '%s': %s%s", path, strerror(errno),
             errno == ENOENT ? "; CMake writes it with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON" : "");
    if (!decode_text(vm, &text))
        fail(vm, "'%s' starts like UTF-16 but is not; save it as UTF-8", path);
    json_error_t error;
    json_t *entries = json_loadb(text.count ? text.items : "", text.count, 0, &error);
    vector_free(vm, &text);
    if (!entries && error.line > 0)
        fail(vm, "%s:%d:%d: %s%s", path, error.line, error.column, error.text,
             json_error_code(&error) == json_error_invalid_utf8
                 ? "; this looks like Latin-1 or another code page, and JSON must be UTF-8"
                 : "");
    if (!entries)
        fail(vm, "%s", error.text);
    const char *problem = NULL;
    size_t count = 0;
    while (!problem && count < json_array_size(entries)) {
        Entry entry;
        if (!(problem = read_entry(vm, json_array_get(entries, count++), &entry)))
            add_entry(job, base, &entry);
    }
    json_decref(entries);
    if (problem)
        fail(vm, "%s: entry %zu: %s", path, count, problem);
    if (!job->compilations.count)
        fail(vm, "'%s' lists no C or C++ file", path);
}
