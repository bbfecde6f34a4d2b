/* A compile_commands.json may be meant for Clang. No list of its flags stays right for long, so GCC
 * is asked which ones it takes. */
#include "cli/project/foreign_flags.h"

#include "c/grammar.h"
#include "language/runtime/vm.h"

#include <string.h>

typedef struct Prefilter {
    AstlVm *vm;
    Map tried;              /* sets of flags that are settled */
    Map refused;            /* flags, by compiler */
    const String *compiler; /* of the compilation at hand */
    Buffer list;            /* of those, for the user */
} Prefilter;

static void refuse(Prefilter *prefilter, const char *flag) {
    if (map_add(prefilter->vm, &prefilter->refused, KEY(symbol(prefilter->vm, flag)),
                KEY(prefilter->compiler)) &&
        map_add(prefilter->vm, &prefilter->refused, KEY(symbol(prefilter->vm, flag)), 0))
        buffer_format(prefilter->vm, &prefilter->list, " %s", flag);
}

/* Flags that say what the source means, such as -D and -std, are never given up. */
static bool is_dispensable(const Words *flags, size_t index) {
    const char *flag = flags->items[index];
    if (flag[0] != '-' || !flag[1] || (index > 0 && strncmp(flags->items[index - 1], "-X", 2) == 0))
        return false;
    if (flag[1] == '-')
        return strchr(flag, '=') && strncmp(flag, "--std=", strlen("--std=")) != 0;
    return (strchr("fgmOQRW", flag[1]) && strncmp(flag, "-Wp,", strlen("-Wp,")) != 0) ||
           strncmp(flag, "-stdlib=", strlen("-stdlib=")) == 0 ||
           strncmp(flag, "-rtlib=", strlen("-rtlib=")) == 0;
}

/* GCC would take their values for files. CMake gives Clang its precompiled header through -Xclang,
   with the text of it as `-Xclang -include -Xclang FILE`. */
static void drop_pairs(Prefilter *prefilter, Words *flags) {
    static const char pairs[] = "-Xclang -Xanalyzer -mllvm -target -arch -include-pch -ivfsoverlay "
                                "-resource-dir -gcc-toolchain --serialize-diagnostics";
    const char **words = flags->items;
    size_t kept = 0;
    for (size_t i = 0; i < flags->count; i++) {
        if (i + 3 < flags->count && strcmp(words[i], "-Xclang") == 0 &&
            strcmp(words[i + 1], "-include") == 0) {
            words[kept++] = "-include";
            words[kept++] = words[i += 3];
        } else if (is_name_among(words[i], pairs)) {
            refuse(prefilter, words[i++]);
        } else {
            words[kept++] = words[i];
        }
    }
    flags->count = kept;
}

static bool is_refused(const Prefilter *prefilter, const Words *flags, size_t index) {
    return is_dispensable(flags, index) &&
           map_get(&prefilter->refused, KEY(symbol(prefilter->vm, flags->items[index])),
                   KEY(prefilter->compiler));
}

static bool is_accepted(const Prefilter *prefilter, const Compilation *compilation,
                        const Words *flags) {
    AstlVm *vm = prefilter->vm;
    bool is_c = strcmp(suffix_of(compilation->source), ".c") == 0;
    Words command = {0};
    Buffer output = {0};
    vector_push(vm, &command, compiler_of(vm, compilation));
    add_words(vm, &command, flags->items, flags->count);
    add_words(vm, &command,
              (const char *[]){"-w", "-fsyntax-only", is_c ? "-xc" : "-xc++", "/dev/null"}, 4);
    int code = run_program(vm, &command, compilation->directory, &output);
    vector_free(vm, &command);
    vector_free(vm, &output);
    return code == 0;
}

/* Some flags are valid only together, so those that fail get a second try with all the others. */
static void find_refused(Prefilter *prefilter, const Compilation *compilation, Words *doubtful) {
    Words accepted = {0};
    if (is_accepted(prefilter, compilation, doubtful) ||
        !is_accepted(prefilter, compilation, &accepted))
        return;
    for (int round = 0; round < 2; round++) {
        size_t left = 0;
        for (size_t i = 0; i < doubtful->count; i++) {
            vector_push(prefilter->vm, &accepted, doubtful->items[i]);
            if (!is_accepted(prefilter, compilation, &accepted))
                doubtful->items[left++] = vector_pop(&accepted);
        }
        doubtful->count = left;
    }
    for (size_t i = 0; i < doubtful->count; i++)
        refuse(prefilter, doubtful->items[i]);
}

static void sift(Prefilter *prefilter, Compilation *compilation) {
    AstlVm *vm = prefilter->vm;
    Words *flags = &compilation->flags, doubtful = {0}, kept = {0};
    uint64_t set = FIRST_DIGEST;
    prefilter->compiler = symbol(vm, compiler_of(vm, compilation));
    drop_pairs(prefilter, flags);
    for (size_t i = 0; i < flags->count; i++) {
        if (is_dispensable(flags, i) && !is_refused(prefilter, flags, i)) {
            vector_push(vm, &doubtful, flags->items[i]);
            set = digest(set, flags->items[i], strlen(flags->items[i]) + 1);
        }
    }
    if (doubtful.count && map_add(vm, &prefilter->tried, set, KEY(prefilter->compiler)))
        find_refused(prefilter, compilation, &doubtful);
    for (size_t i = 0; i < flags->count; i++)
        if (!is_refused(prefilter, flags, i))
            vector_push(vm, &kept, flags->items[i]);
    vector_free(vm, &doubtful);
    vector_free(vm, flags);
    *flags = kept;
}

void leave_out_foreign_flags(Job *job) {
    Prefilter prefilter = {.vm = job->vm};
    for (size_t i = 0; i < job->compilations.count; i++)
        sift(&prefilter, &job->compilations.items[i]);
    if (prefilter.list.count)
        (void)fprintf(stderr, "astl: note: left out flags that GCC does not take:%s\n",
                      prefilter.list.items);
}
