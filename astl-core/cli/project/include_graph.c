#include "cli/project/include_graph.h"

#include <string.h>
#include <sys/stat.h>

static IncludedFile *add_file(IncludeGraph *graph, Buffer *bytes, Role role) {
    AstlVm *vm = graph->vm;
    IncludedFile *file = ARENA_NEW(vm, lasting_arena(vm), IncludedFile);
    *file = (IncludedFile){.role = role, .skim = skim_file(vm, bytes, role)};
    vector_push(vm, &graph->files, file);
    for (size_t i = 0; i < file->skim.macros.count; i++)
        vector_push(vm, &graph->macros, &file->skim.macros.items[i]);
    vector_free(vm, bytes);
    return file;
}

/* NULL if there is none. Its directory is the one that it was found in, even if it is a link. */
static IncludedFile *file_at(IncludeGraph *graph, const char *path, Role role) {
    AstlVm *vm = graph->vm;
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return NULL;
    IncludedFile *file = map_get(&graph->by_path, KEY(symbol(vm, path)), role);
    if (file)
        return file;
    const char *directory = real_path(vm, parent_of(vm, path));
    const String *plain = symbol(vm, path_from(vm, directory, base_name(path)));
    file = map_get(&graph->by_path, KEY(plain), role);
    if (!file) {
        Buffer bytes = {0};
        bool is_read = S_ISREG(status.st_mode) && read_whole_file(vm, path, &bytes);
        file = add_file(graph, &bytes, role);
        file->directory = directory;
        file->skim.is_partial |= !is_read;
        map_put(vm, &graph->by_path, KEY(plain), role, file);
    }
    map_put(vm, &graph->by_path, KEY(symbol(vm, path)), role, file);
    return file;
}

static bool link_if_found(IncludeGraph *graph, IncludedFile *includer, const char *directory,
                          const char *name, Role role) {
    IncludedFile *file = file_at(graph, path_from(graph->vm, directory, name), role);
    if (file)
        vector_push(graph->vm, &file->includers, includer);
    return file != NULL;
}

static void follow(IncludeGraph *graph, IncludedFile *file, const Include *include) {
    Role role = include->is_in_code ? AS_CODE : AS_DECLARATIONS;
    bool is_system = file->role == AS_SYSTEM_HEADER;
    bool is_found = include->is_quoted && link_if_found(graph, file, file->directory, include->name,
                                                        is_system ? AS_SYSTEM_HEADER : role);
    size_t first_system = *include->name == '/' ? SIZE_MAX : graph->first_system_directory;
    for (size_t i = 0; i < graph->search_path.count; i++)
        is_found |= link_if_found(graph, file, graph->search_path.items[i], include->name,
                                  i >= first_system ? AS_SYSTEM_HEADER : role);
    /* The compile will say what is missing. */
    file->skim.is_partial |= !is_found && include->is_certain && !is_system;
}

IncludedFile *include_graph_add(IncludeGraph *graph, const char *source) {
    IncludedFile *added =
        file_at(graph, path_from(graph->vm, graph->directory, source), AS_DECLARATIONS);
    if (!added) {
        added = add_file(graph, &(Buffer){0}, AS_DECLARATIONS);
        added->skim.is_partial = true;
    }
    vector_push(graph->vm, &graph->files.items[0]->includers, added);
    while (graph->followed < graph->files.count) {
        IncludedFile *file = graph->files.items[graph->followed++];
        for (size_t i = 0; i < file->skim.includes.count; i++)
            follow(graph, file, &file->skim.includes.items[i]);
    }
    return added;
}

/* The headings of GCC's list are translated, so this takes each line that is a blank and a
   directory. `marker` comes before all system directories. */
static bool read_search_path(IncludeGraph *graph, char *report, const char *marker) {
    bool has_marker = false;
    char *rest = NULL;
    for (char *line = strtok_r(report, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *directory = path_from(graph->vm, graph->directory, line + 1);
        if (strcmp(line + 1, marker) == 0) {
            graph->first_system_directory = graph->search_path.count;
            has_marker = true;
        } else if (*line == ' ' && is_directory(directory)) {
            vector_push(graph->vm, &graph->search_path, directory);
        }
    }
    return has_marker;
}

/* C++ calls functions that its text does not name, and traditional C joins words at comments. */
static bool is_ordinary_c(const char *predefined, const char *report) {
    return strstr(predefined, "#define __STDC__ ") && !strstr(predefined, "#define __cplusplus ") &&
           !strstr(predefined, "#define __OBJC__ ") && !strstr(report, "-finput-charset");
}

bool include_graph_open(Job *job, const Compilation *compilation, IncludeGraph *graph) {
    AstlVm *vm = job->vm;
    const char *scratch = real_path(vm, job->scratch), *empty = path_from(vm, scratch, "empty.c");
    *graph = (IncludeGraph){.vm = vm,
                            .directory = compilation->directory ? compilation->directory : ".",
                            .followed = 1};
    write_whole_file(vm, empty, NULL, 0);
    Words command = {0};
    add_words(vm, &command, (const char *[]){compiler_of(vm, compilation), "-isystem", scratch}, 3);
    add_words(vm, &command, compilation->flags.items, compilation->flags.count);
    add_words(vm, &command, (const char *[]){"-w", "-E", "-dD", "-v", empty}, 5);
    Buffer predefined = {0}, report = {0};
    if (run_program_apart(vm, &command, compilation->directory, &predefined, &report) != 0 ||
        !predefined.count || !report.count || !is_ordinary_c(predefined.items, report.items))
        return false;
    add_file(graph, &predefined, AS_DECLARATIONS);
    return read_search_path(graph, report.items, scratch);
}
