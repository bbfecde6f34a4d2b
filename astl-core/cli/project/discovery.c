#include "cli/project/discovery.h"

#include "base/map.h"
#include "cli/project/conf_file.h"
#include "cli/project/database.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Enough for out/build/debug, where CMake's presets often build. */
enum { DEEPEST_BUILD = 3 };

typedef struct BuildSystem {
    const char *name;
    const char *marker; /* a file at the top of the project */
    const char *text;   /* that the file holds; NULL for any */
    const char *command;
    const char *needs; /* a tool that does not come with the build system */
} BuildSystem;

#define BEAR "Bear (the package 'bear'), which records the compiles of a build"
#define EXTRACTOR "Hedron's bazel-compile-commands-extractor among the project's dependencies"
#define BAZEL_COMMAND "bazel run @hedron_compile_commands//:refresh_all"
#define MODULE_COMMAND "make -C /lib/modules/$(uname -r)/build M=$PWD modules compile_commands.json"

/* The first that matches counts, so a generator stands before the files that it generates. */
static const BuildSystem build_systems[] = {
    {"Kbuild", "scripts/clang-tools/gen_compile_commands.py", NULL,
     "make all compile_commands.json", NULL},
    {"CMake", "CMakeLists.txt", NULL, "cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON", NULL},
    {"Meson", "meson.build", NULL, "meson setup build", NULL},
    {"Kbuild", "Kbuild", "obj-m", MODULE_COMMAND, NULL},
    {"Kbuild", "Makefile", "obj-m", MODULE_COMMAND, NULL},
    {"Kbuild", "Kbuild", NULL, "make all compile_commands.json", NULL},
    {"Bazel", "MODULE.bazel", NULL, BAZEL_COMMAND, EXTRACTOR},
    {"Bazel", "WORKSPACE", NULL, BAZEL_COMMAND, EXTRACTOR},
    {"Bazel", "WORKSPACE.bazel", NULL, BAZEL_COMMAND, EXTRACTOR},
    {"GN", ".gn", NULL, "gn gen out --export-compile-commands", NULL},
    {"Xmake", "xmake.lua", NULL, "xmake project -k compile_commands", NULL},
    {"SCons", "SConstruct", NULL, "scons -c && bear -- scons", BEAR},
    {"Autotools", "config.status", NULL, "make clean && bear -- make", BEAR},
    {"Autotools", "configure", NULL, "./configure && bear -- make", BEAR},
    {"Autotools", "configure.ac", NULL, "autoreconf -i && ./configure && bear -- make", BEAR},
    {"Ninja", "build.ninja", NULL, "ninja -t compdb >compile_commands.json", NULL},
    {"Make", "GNUmakefile", NULL, "bear -- make -B", BEAR},
    {"Make", "Makefile", NULL, "bear -- make -B", BEAR},
    {"Make", "makefile", NULL, "bear -- make -B", BEAR},
};

static bool holds(AstlVm *vm, const char *directory, const char *name) {
    return access(path_from(vm, directory, name), F_OK) == 0;
}

static const BuildSystem *build_system_in(AstlVm *vm, const char *directory) {
    for (size_t i = 0; i < COUNT_OF(build_systems); i++) {
        const BuildSystem *system = &build_systems[i];
        Buffer text = {0};
        if (read_whole_file(vm, path_from(vm, directory, system->marker), &text) &&
            (!system->text || (text.count && strstr(text.items, system->text))))
            return system;
    }
    return NULL;
}

/* Such a directory is deleted now and then, so it is no place for astl.conf. */
static bool is_only_for_building(AstlVm *vm, const char *directory) {
    return (holds(vm, directory, "CMakeCache.txt") && !holds(vm, directory, "CMakeLists.txt")) ||
           holds(vm, directory, "meson-private");
}

typedef struct Build {
    const char *path; /* from the top */
    int depth;
    struct stat database;
} Build;

typedef VECTOR(Build) Builds;

/* What lies within a build belongs to its dependencies. A link is followed only at the top, where
   `build` may be one. */
static void find_builds(AstlVm *vm, const char *top, const char *path, int depth, Builds *found) {
    const char *directory = path_from(vm, top, path);
    Build build = {.path = path, .depth = depth};
    bool has_database = stat(path_from(vm, directory, DATABASE_NAME), &build.database) == 0;
    if (has_database)
        vector_push(vm, found, build);
    Words names = {0};
    if (depth < DEEPEST_BUILD && (depth == 0 || !has_database))
        try_to_list_directory(vm, directory, &names);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i], *below = path_from(vm, directory, name);
        struct stat status;
        if ((*name != '.' || strstr(name, "build")) &&
            (depth == 0 ? stat(below, &status) : lstat(below, &status)) == 0 &&
            S_ISDIR(status.st_mode))
            find_builds(vm, top, depth ? path_from(vm, path, name) : name, depth + 1, found);
    }
    vector_free(vm, &names);
}

/* The nearest to the top comes first, then the usual name, and then the newest. */
static int compare_builds(const void *left, const void *right) {
    const Build *a = left, *b = right;
    const long orders[] = {a->depth - b->depth,
                           (strcmp(b->path, "build") == 0) - (strcmp(a->path, "build") == 0),
                           b->database.st_mtime - a->database.st_mtime, strcmp(a->path, b->path)};
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i] < 0 ? -1 : 1;
    return 0;
}

/* Editors want a link to the database at the top, and that is no second database. */
static Words builds_in(AstlVm *vm, const char *top) {
    Builds found = {0};
    Words paths = {0};
    Map seen = {0};
    find_builds(vm, top, ".", 0, &found);
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, compare_builds);
    for (size_t i = 0; i < found.count; i++)
        if (map_add(vm, &seen, found.items[i].database.st_dev, found.items[i].database.st_ino))
            vector_push(vm, &paths, found.items[i].path);
    return paths;
}

/* The nearest directory above that has a build system or an astl.conf, or NULL. Without git to say
   where the project ends, only the parent is asked. */
static const char *enclosing_directory(AstlVm *vm, const char *start) {
    const char *nearest = NULL, *directory = start;
    while (!holds(vm, directory, ".git")) {
        if (strcmp(parent_of(vm, directory), directory) == 0)
            return nearest == parent_of(vm, start) ? nearest : NULL;
        directory = parent_of(vm, directory);
        if (!nearest && (build_system_in(vm, directory) || holds(vm, directory, DATABASE_NAME) ||
                         holds(vm, directory, CONF_NAME)))
            nearest = directory;
    }
    return nearest || directory == start ? nearest : directory;
}

Project find_project(AstlVm *vm) {
    const char *here = real_path(vm, ".");
    Project fallback = {here, builds_in(vm, here)};
    if (fallback.builds.count && !is_only_for_building(vm, here))
        return fallback;
    for (const char *top = here; (top = enclosing_directory(vm, top));) {
        Project project = {top, builds_in(vm, top)};
        if (project.builds.count && !is_only_for_building(vm, top))
            return project;
        if (!fallback.builds.count && build_system_in(vm, top))
            fallback.top = top;
    }
    return fallback;
}

/* A build that is configured already keeps its settings, and only needs one more. */
static const char *configured_cmake_build(AstlVm *vm, const char *top) {
    Words names = {0};
    vector_push(vm, &names, ".");
    try_to_list_directory(vm, top, &names);
    for (size_t i = 0; i < names.count; i++)
        if (holds(vm, path_from(vm, top, names.items[i]), "CMakeCache.txt"))
            return names.items[i];
    return NULL;
}

void print_database_advice(AstlVm *vm, const char *top, FILE *to) {
    const BuildSystem *system = build_system_in(vm, top);
    if (!system) {
        (void)fputs("No known build system is here. Bear (the package 'bear') records one for any "
                    "build:\n\n    bear -- BUILD_COMMAND\n\n"
                    "If the database is elsewhere, name it with 'astl init -p BUILD_DIR'.\n",
                    to);
        return;
    }
    const char *command = system->command;
    const char *build = strcmp(system->name, "CMake") == 0 ? configured_cmake_build(vm, top) : NULL;
    if (build)
        command = formatted(vm, "cmake -B %s -DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                            strchr(build, ' ') ? formatted(vm, "'%s'", build) : build);
    (void)fprintf(to, "This project is built with %s. To make one, run this%s:\n\n    %s\n\n",
                  system->name, top == real_path(vm, ".") ? "" : formatted(vm, " in '%s'", top),
                  command);
    if (system->needs)
        (void)fprintf(to, "That needs %s.\n", system->needs);
    (void)fputs("Then run 'astl init' again. If the database is elsewhere, add '-p BUILD_DIR'.\n",
                to);
}
