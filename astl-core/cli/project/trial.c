/* GCC cannot be told to read one file for another. So it runs in a mirror of the file system that
 * has a link for each file that it reads, under the same name. Headers beside a file, relative
 * flags and `#pragma once` then work as they do in the real build. */
#include "cli/project/trial.h"

#include "language/runtime/vm.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct Trial {
    AstlVm *vm;
    const Map *copies;
    const char *directory; /* of the compilation; real */
    const char *mirror;
    const char *list; /* where GCC names the files that it read */
} Trial;

/* A rule for Make: blanks and `#` have a backslash, and `$` is doubled. */
static Words read_list(const Trial *trial) {
    AstlVm *vm = trial->vm;
    Buffer text = {0}, word = {0};
    Words files = {0};
    if (!read_whole_file(vm, trial->list, &text) || !text.count)
        fail(vm, "GCC did not list the files that it read");
    for (const char *at = text.items + strcspn(text.items, ":"); *at++;) {
        bool is_escaped =
            (at[0] == '\\' && at[1] && strchr(" \t#", at[1])) || (at[0] == '$' && at[1] == '$');
        at += is_escaped || (at[0] == '\\' && at[1] == '\n');
        if (is_escaped || !strchr(" \t\n", *at)) {
            buffer_add_char(vm, &word, *at);
        } else if (word.count) {
            vector_push(vm, &files, symbol(vm, word.items)->bytes);
            word.count = 0;
        }
    }
    vector_free(vm, &text);
    vector_free(vm, &word);
    return files;
}

static void print_without(const char *text, const char *unwanted) {
    for (const char *found; (found = strstr(text, unwanted)); text = found + strlen(unwanted))
        (void)fwrite(text, 1, (size_t)(found - text), stderr);
    (void)fputs(text, stderr);
}

/* `action` is -M or -MD. */
static bool run_compiler(const Trial *trial, const Compilation *compilation, const char *action) {
    Words command = {0};
    Buffer output = {0};
    add_compile_command(trial->vm, compilation, &command);
    add_words(trial->vm, &command, (const char *[]){action, "-MT", "unit", "-MF", trial->list}, 5);
    bool is_done = run_program(trial->vm, &command, compilation->directory, &output) == 0;
    if (!is_done && output.count)
        print_without(output.items, trial->mirror);
    vector_free(trial->vm, &command);
    vector_free(trial->vm, &output);
    return is_done;
}

static const char *copy_of(const Trial *trial, const char *path) {
    return map_get(trial->copies, KEY(real_path(trial->vm, path)), 0);
}

static bool climbs_above_root(const char *path) {
    int depth = 0;
    for (const char *at = path; *(at += strspn(at, "/")) && depth >= 0; at += strcspn(at, "/")) {
        size_t length = strcspn(at, "/"), dots = strspn(at, ".");
        depth += dots != length || length > 2 ? 1 : 1 - (int)length;
    }
    return depth < 0;
}

static void mirror_file(const Trial *trial, const char *path) {
    AstlVm *vm = trial->vm;
    if (climbs_above_root(path))
        fail(vm, "cannot try the fixes: the path '%s' leads above the root directory", path);
    const char *link = formatted(vm, "%s%s", trial->mirror, path), *copy = copy_of(trial, path);
    make_directories(vm, formatted(vm, "%.*s", (int)(base_name(link) - link), link));
    if (symlink(copy ? copy : real_path(vm, path), link) != 0 && errno != EEXIST)
        fail(vm, "cannot make the link '%s': %s", link, strerror(errno));
}

static const char *mirrored(const Trial *trial, const char *path) {
    return path[0] == '/' ? formatted(trial->vm, "%s%s", trial->mirror, path) : path;
}

static Compilation in_mirror(const Trial *trial, const Compilation *real) {
    static const char *const with_path[] = {"-I",         "-iquote",  "-isystem",
                                            "-idirafter", "-include", "-imacros"};
    AstlVm *vm = trial->vm;
    Compilation compilation = {
        mirrored(trial, trial->directory), mirrored(trial, real->source), {0}, real->compiler};
    make_directories(vm, compilation.directory);
    add_words(vm, &compilation.flags, real->flags.items, real->flags.count);
    for (size_t i = 0; i < real->flags.count; i++) {
        const char **flag = &compilation.flags.items[i];
        for (size_t k = 0; k < COUNT_OF(with_path); k++) {
            size_t length = strlen(with_path[k]);
            if (strcmp(*flag, with_path[k]) == 0 && i + 1 < real->flags.count)
                flag[1] = mirrored(trial, flag[1]);
            else if (strncmp(*flag, with_path[k], length) == 0)
                *flag = formatted(vm, "%s%s", with_path[k], mirrored(trial, *flag + length));
        }
    }
    return compilation;
}

/* The first file of GCC's last list that is one of the originals, or NULL. */
static const char *changed_file_read(const Trial *trial, const Words *files,
                                     const char *directory) {
    for (size_t i = 0; i < files->count; i++)
        if (copy_of(trial, path_from(trial->vm, directory, files->items[i])))
            return files->items[i];
    return NULL;
}

static bool compiles_in_mirror(const Trial *trial, const Compilation *real, const Words *files) {
    for (size_t i = 0; i < files->count; i++)
        mirror_file(trial, path_from(trial->vm, trial->directory, files->items[i]));
    Compilation compilation = in_mirror(trial, real);
    if (!run_compiler(trial, &compilation, "-MD"))
        return false;
    Words read = read_list(trial);
    const char *original = changed_file_read(trial, &read, compilation.directory);
    if (original)
        fail(trial->vm,
             "cannot try the fixes to '%s', which '%s' reaches by an absolute path that "
             "is in no flag; no file was changed",
             original, real->source);
    return true;
}

bool compiles_with(Job *job, const Compilation *compilation, const Map *copies) {
    AstlVm *vm = job->vm;
    Trial trial = {vm, copies, real_path(vm, compilation->directory ? compilation->directory : "."),
                   path_from(vm, job->scratch, "mirror"), path_from(vm, job->scratch, "read.d")};
    if (!run_compiler(&trial, compilation, "-M"))
        return false;
    Words files = read_list(&trial);
    bool compiles = !changed_file_read(&trial, &files, trial.directory) ||
                    compiles_in_mirror(&trial, compilation, &files);
    vector_free(vm, &files);
    remove_tree(trial.mirror);
    return compiles;
}
