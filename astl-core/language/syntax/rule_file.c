#include "language/syntax/rule_file.h"

#include "base/encoding.h"
#include "base/files.h"
#include "base/parcel.h"
#include "language/runtime/sandbox.h"
#include "language/runtime/vm.h"
#include "language/syntax/syntax.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct Request {
    const char *name;
    Position position; /* of the import; it has no file for what the host names */
} Request;

typedef struct Search {
    AstlVm *vm;
    Request request;
    Buffer path;     /* the last one tried */
    Buffer searched; /* the directories, for the message */
    struct stat status;
} Search;

static bool is_same_file(const RuleFile *file, const struct stat *status) {
    return file && file->device == status->st_dev && file->inode == status->st_ino;
}

/* A file never imports itself, so a project's lock.ast can import the shipped one. */
static bool try_path(Search *search) {
    return input_stat(search->path.items, &search->status) == 0 &&
           !S_ISDIR(search->status.st_mode) &&
           !is_same_file(search->request.position.file, &search->status) &&
           may_load_rules(search->vm, search->path.items, &search->status,
                          search->request.position.file);
}

/* The empty directory is the current one. */
static bool try_directory(Search *search, const char *directory, size_t length, const char *below) {
    AstlVm *vm = search->vm;
    const char *name = search->request.name;
    search->path.count = 0;
    buffer_add(vm, &search->path, directory, length);
    buffer_add_text(vm, &search->path, below);
    if (search->searched.count)
        buffer_add_text(vm, &search->searched, ", ");
    buffer_add_text(vm, &search->searched, length ? search->path.items : "the current directory");
    if (length && vector_last(&search->path) != '/')
        buffer_add_char(vm, &search->path, '/');
    buffer_add_text(vm, &search->path, name);
    if (has_rule_suffix(name))
        return try_path(search);
    size_t bare = search->path.count;
    buffer_add_text(vm, &search->path, ".ast");
    if (try_path(search))
        return true;
    /* A script that starts with #! need not have the suffix. */
    search->path.items[search->path.count = bare] = '\0';
    return !search->request.position.file && strchr(name, '/') && try_path(search);
}

static size_t directory_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + (slash == path) : 0;
}

static bool try_shipped(Search *search) {
    const char *rules = search->vm->host.shipped_rules;
    return rules && (try_directory(search, rules, strlen(rules), "") ||
                     try_directory(search, rules, strlen(rules), "/lib"));
}

static bool try_libraries(Search *search) {
    const Program *program = &search->vm->program;
    for (size_t i = 0; i < program->libraries.count; i++)
        if (try_directory(search, program->libraries.items[i], strlen(program->libraries.items[i]),
                          ""))
            return true;
    for (const char *list = getenv("ASTL_PATH"); list && *list;) {
        size_t length = strcspn(list, ":");
        admit_directory(search->vm, list, length);
        if (length && try_directory(search, list, length, ""))
            return true;
        list += length + (list[length] == ':');
    }
    return false;
}

static bool find(Search *search) {
    const RuleFile *importer = search->request.position.file;
    /* A project's unrelated memory.ast must not end up inside the shipped rules. */
    if (importer && importer->is_shipped)
        return try_shipped(search);
    if (try_directory(search, "", 0, ""))
        return true;
    if (search->request.name[0] == '/')
        return false;
    size_t length = importer ? directory_length(importer->path) : 0;
    return (length && try_directory(search, importer->path, length, "")) || try_libraries(search) ||
           try_shipped(search);
}

static bool lies_in_shipped_rules(const AstlVm *vm, const char *path) {
    char rules[PATH_MAX], file[PATH_MAX];
    if (!vm->host.shipped_rules || !input_realpath(vm->host.shipped_rules, rules) ||
        !input_realpath(path, file))
        return false;
    const char *below = path_below(rules, file);
    return below && !strchr(strncmp(below, "lib/", 4) == 0 ? below + 4 : below, '/');
}

bool is_shipped_library(const RuleFile *file) {
    size_t directory = directory_length(file->path);
    return file->is_shipped && directory >= 4 &&
           strncmp(file->path + directory - 4, "/lib", 4) == 0;
}

/* Spares the system calls of resolving the path. */
static bool is_shipped_import(const Search *search) {
    const RuleFile *importer = search->request.position.file;
    return importer && importer->is_shipped && !strchr(search->request.name, '/');
}

static RuleFile *read_file(AstlVm *vm, const Search *search) {
    const char *path = search->path.items;
    Buffer bytes = {0};
    if (!read_whole_file(vm, path, &bytes))
        fail_at(vm, search->request.position, "cannot read '%s': %s", path, strerror(errno));
    if (!decode_text(vm, &bytes))
        fail_at(vm, search->request.position,
                "'%s' starts like UTF-16 but is not; save it as UTF-8", path);
    RuleFile *file = ARENA_NEW(vm, lasting_arena(vm), RuleFile);
    *file = (RuleFile){.path = arena_text(vm, lasting_arena(vm), path),
                       .text = arena_copy(vm, lasting_arena(vm), bytes.items, bytes.count + 1),
                       .length = bytes.count,
                       .device = search->status.st_dev,
                       .inode = search->status.st_ino,
                       .number = (uint32_t)vm->program.files.count,
                       .is_shipped = is_shipped_import(search) || lies_in_shipped_rules(vm, path)};
    vector_free(vm, &bytes);
    return file;
}

/* NULL if the file is loaded already. */
static RuleFile *open_request(AstlVm *vm, Request request) {
    Search search = {.vm = vm, .request = request};
    if (!find(&search)) {
        const char *scope = vm->host.is_sandboxed ? " within the sandbox" : "";
        if (request.name[0] == '/')
            fail_at(vm, request.position, "cannot find the rule file '%s'%s", request.name, scope);
        fail_at(vm, request.position, "cannot find the rule file '%s%s'%s; searched %s",
                request.name, has_rule_suffix(request.name) ? "" : ".ast", scope,
                search.searched.items);
    }
    if (!request.position.file)
        admit_directory(vm, search.path.items, directory_length(search.path.items));
    bool is_new = true;
    for (size_t i = 0; i < vm->program.files.count; i++)
        is_new = is_new && !is_same_file(vm->program.files.items[i], &search.status);
    RuleFile *file = is_new ? read_file(vm, &search) : NULL;
    vector_free(vm, &search.path);
    vector_free(vm, &search.searched);
    return file;
}

/* A relative directory may be meant from the current one or from the file's. */
static void add_library_clause(AstlVm *vm, const RuleFile *file, const char *directory) {
    vector_push(vm, &vm->program.libraries, directory);
    size_t length = directory_length(file->path);
    if (directory[0] != '/' && length > 0)
        vector_push(vm, &vm->program.libraries,
                    formatted(vm, "%.*s/%s", (int)length, file->path, directory));
}

typedef VECTOR(Request) Requests;

static void reverse_from(Requests *requests, size_t first) {
    for (size_t low = first, high = requests->count; low + 1 < high; low++, high--) {
        Request swapped = requests->items[low];
        requests->items[low] = requests->items[high - 1];
        requests->items[high - 1] = swapped;
    }
}

static bool has_regular_transformations(const Program *program) {
    for (size_t i = 0; i < program->files.count; i++)
        for (const Syntax *set = program->files.items[i]->definitions; set; set = set->next)
            if (set->kind == SYNTAX_RULE_SET && set->token == TOKEN_TRANSFORMATION && !set->name)
                return true;
    return false;
}

static void add_file(AstlVm *vm, RuleFile *file) {
    vector_push(vm, &vm->program.files, file);
    file->definitions = parse_rule_file(vm, file, &vm->program.syntax_arena);
}

/* The printer imports nothing. */
static void imply_printer(AstlVm *vm) {
    if (!vm->host.shipped_rules || !has_regular_transformations(&vm->program))
        return;
    const char *path = path_from(vm, real_path(vm, vm->host.shipped_rules), "lib/printer.ast");
    RuleFile *file = open_request(vm, (Request){.name = path});
    if (file) {
        file->is_implied = true;
        add_file(vm, file);
        vector_push(vm, &vm->program.imports_first, file);
    }
}

void load_rule_files(AstlVm *vm, const char *const *names, size_t count) {
    Requests pending = {0};
    for (size_t i = count; i-- > 0;)
        vector_push(vm, &pending, (Request){.name = names[i]});
    while (pending.count) {
        Request request = vector_pop(&pending);
        if (!request.name)
            vector_push(vm, &vm->program.imports_first, request.position.file);
        RuleFile *file = request.name ? open_request(vm, request) : NULL;
        if (!file)
            continue;
        add_file(vm, file);
        /* A request without a name comes up once all of the file's imports are loaded. */
        vector_push(vm, &pending, (Request){.position.file = file});
        size_t first = pending.count;
        for (const Syntax *clause = file->definitions; clause; clause = clause->next) {
            if (clause->kind == SYNTAX_LIBRARY)
                add_library_clause(vm, file, clause->name->bytes);
            else if (clause->kind == SYNTAX_IMPORT)
                vector_push(vm, &pending, (Request){clause->name->bytes, {file, clause->offset}});
        }
        reverse_from(&pending, first);
    }
    vector_free(vm, &pending);
    imply_printer(vm);
}

void astl_add_library(AstlVm *vm, const char *directory) {
    GUARD_VOID(vm);
    admit_directory(vm, directory, strlen(directory));
    vector_push(vm, &vm->program.libraries, arena_text(vm, lasting_arena(vm), directory));
}

const char *astl_loaded_file(const AstlVm *vm, size_t index) {
    return index < vm->program.files.count ? vm->program.files.items[index]->path : NULL;
}

bool astl_find_shipped_rules(const char *binary, char *directory, size_t size) {
    static const char *const places[] = {"rules", "../rules", "../share/astl/rules",
                                         "../../share/astl/rules", "../../../share/astl/rules"};
    char real[PATH_MAX], candidate[PATH_MAX + 64];
    if (!input_realpath(binary, real))
        return false;
    int length = (int)directory_length(real);
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char found[PATH_MAX];
        (void)snprintf(candidate, sizeof candidate, "%.*s/%s/lib/sm.ast", length, real, places[i]);
        if (input_realpath(candidate, found)) {
            int kept = (int)(strlen(found) - strlen("/lib/sm.ast"));
            return (size_t)snprintf(directory, size, "%.*s", kept, found) < size;
        }
    }
    return false;
}
