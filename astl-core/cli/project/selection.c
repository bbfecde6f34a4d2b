#include "cli/project/selection.h"

#include "cli/project/database.h"
#include "cli/project/tasks.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char OWN_FLAGS_HINT[] = "bring that up to date, or give the file's flags behind '--'";

static bool covers(const char *operand, const char *path) {
    return strcmp(operand, path) == 0 || path_below(operand, path);
}

/* The operands that cover no source are the strays so far. */
static Selection *select_sources(Job *job) {
    AstlVm *vm = job->vm;
    Words sources = real_sources(job);
    Selection *selection = ARENA_NEW(vm, lasting_arena(vm), Selection);
    selection->entries = arena_alloc(vm, lasting_arena(vm), sources.count * sizeof(bool));
    for (size_t i = 0; i < job->operands.count; i++) {
        if (access(job->operands.items[i], F_OK) != 0)
            fail(vm, "cannot read '%s': %s", job->operands.items[i], strerror(errno));
        const char *file = real_path(vm, job->operands.items[i]);
        bool is_found = false;
        for (size_t k = 0; k < sources.count; k++)
            if (covers(file, sources.items[k]))
                selection->entries[k] = is_found = true;
        vector_push(vm, &selection->files, file);
        if (!is_found)
            vector_push(vm, &selection->strays, file);
    }
    return selection;
}

/* Reads one name of a rule for Make, in which GCC escapes blanks, `#` and `$`. Returns its end. */
static const char *read_prerequisite(AstlVm *vm, const char *at, Buffer *name) {
    name->count = 0;
    for (; *at && *at != ' ' && *at != '\n'; at++) {
        at += (*at == '\\' && at[1] && strchr(" \t#:", at[1])) || (*at == '$' && at[1] == '$');
        buffer_add_char(vm, name, *at);
    }
    return at + strspn(at, " \n");
}

typedef struct Search {
    Selection *selection;
    bool *is_included; /* for each stray */
} Search;

static const char *name_of_entry(Job *job, void *data, size_t index) {
    (void)data;
    return short_path(job->vm, job->compilations.items[index].source);
}

/* Prints the number of each stray that the entry includes. Only the preprocessor knows which
   conditions hold. With -MG it goes on past a missing header, so that a unit that does not compile
   is still selected, and its failure reported. */
static int list_included(Job *job, void *data, size_t index) {
    AstlVm *vm = job->vm;
    const Words *strays = &((const Search *)data)->selection->strays;
    const Compilation *compilation = &job->compilations.items[index];
    Words command = {0};
    Buffer rule = {0}, errors = {0}, name = {0};
    add_compile_command(vm, compilation, &command);
    add_words(vm, &command, (const char *[]){"-w", "-MM", "-MG"}, 3);
    run_program_apart(vm, &command, compilation->directory, &rule, &errors);
    for (const char *at = rule.count ? rule.items : ""; *at;) {
        at = read_prerequisite(vm, at, &name);
        const char *path =
            name.count ? real_path(vm, path_from(vm, compilation->directory, name.items)) : "";
        for (size_t i = 0; i < strays->count; i++)
            if (covers(strays->items[i], path) && access(path, F_OK) == 0)
                printf("%zu\n", i);
    }
    return EXIT_SUCCESS;
}

static void note_included(Job *job, void *data, size_t index, const Outcome *outcome) {
    const Search *search = data;
    if (outcome->code != EXIT_SUCCESS)
        fail(job->vm, "cannot tell what '%s' includes: %s", name_of_entry(job, data, index),
             outcome->errors.start);
    char *end;
    for (const char *line = outcome->output.start; *line; line = end + 1)
        search->selection->entries[index] = search->is_included[strtoul(line, &end, 10)] = true;
}

void select_entries(Job *job) {
    AstlVm *vm = job->vm;
    Selection *selection = job->selection = select_sources(job);
    Words *strays = &selection->strays;
    if (!strays->count)
        return;
    Search search = {selection, arena_alloc(vm, lasting_arena(vm), strays->count * sizeof(bool))};
    run_tasks(job, &(Tasks){job->compilations.count, &search, name_of_entry, list_included,
                            note_included});
    size_t kept = 0;
    for (size_t i = 0; i < strays->count; i++)
        if (!search.is_included[i])
            strays->items[kept++] = strays->items[i];
    strays->count = kept;
}

static const char *database_name(const Job *job) {
    return short_path(job->vm, database_file(job->vm, real_path(job->vm, job->build_directory)));
}

void keep_named_entries(Job *job) {
    const Selection *selection = select_sources(job);
    if (selection->strays.count)
        fail(job->vm, "no entry of '%s' compiles '%s'; %s", database_name(job),
             short_path(job->vm, selection->strays.items[0]), OWN_FLAGS_HINT);
    size_t kept = 0;
    for (size_t i = 0; i < job->compilations.count; i++) {
        job->compilations.items[kept] = job->compilations.items[i];
        job->products.items[kept] = job->products.items[i];
        kept += selection->entries[i];
    }
    job->compilations.count = job->products.count = kept;
}

bool is_selected(const Job *job, size_t compilation) {
    return !job->selection || job->selection->entries[compilation];
}

bool is_asked_for(const Job *job, const char *unit, const char *file) {
    const Selection *selection = job->selection;
    for (size_t i = 0; selection && i < selection->files.count; i++)
        if (covers(selection->files.items[i], unit) || covers(selection->files.items[i], file))
            return true;
    return !selection;
}

const char *stray_reason(const Job *job) {
    return formatted(job->vm, "no entry of '%s' compiles or includes it; %s", database_name(job),
                     OWN_FLAGS_HINT);
}
