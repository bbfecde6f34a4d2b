#include "cli/project/prefilter.h"

#include "cli/project/include_graph.h"
#include "cli/project/tasks.h"

#include <stdlib.h>
#include <string.h>

/* To learn where headers are costs a run of GCC, which a few sources do not win back. */
enum { FEWEST_SOURCES = 9 };

/* The compilations that have one directory and the same flags. */
typedef VECTOR(size_t) Batch;

typedef struct Prefilter {
    const Words *names;
    VECTOR(Batch *) batches;
    bool *is_needless; /* for each compilation */
} Prefilter;

/* ---- The words that may end up as one name -------------------------------------------------- */

typedef struct Carriers {
    Identifiers all;
    Map set;
} Carriers;

static void add_carrier(AstlVm *vm, Carriers *carriers, const String *word) {
    if (map_add(vm, &carriers->set, KEY(word), 0))
        vector_push(vm, &carriers->all, word);
}

static bool has_carrier(const Carriers *carriers, const Identifiers *words) {
    for (size_t i = 0; i < words->count; i++)
        if (map_get(&carriers->set, KEY(words->items[i]), 0))
            return true;
    return false;
}

/* A fixed part is the whole word if the other is an empty argument, so the two may overlap. */
static bool may_make(const Paste *paste, const String *word) {
    return word->length >= paste->start.length && word->length >= paste->end.length &&
           memcmp(word->bytes, paste->start.start, paste->start.length) == 0 &&
           memcmp(word->bytes + word->length - paste->end.length, paste->end.start,
                  paste->end.length) == 0;
}

static bool may_expand_to(const Macro *macro, const Carriers *carriers) {
    for (size_t i = 0; i < macro->pastes.count; i++)
        for (size_t k = 0; k < carriers->all.count; k++)
            if (may_make(&macro->pastes.items[i], carriers->all.items[k]))
                return true;
    return macro->leaves_brace_open || has_carrier(carriers, &macro->words);
}

/* The words, and each macro that may expand to one. */
static Carriers carriers_of(AstlVm *vm, const IncludeGraph *graph, const char *const *words) {
    Carriers carriers = {0};
    for (; *words; words++)
        add_carrier(vm, &carriers, symbol(vm, *words));
    for (size_t known = 0; known < carriers.all.count;) {
        known = carriers.all.count;
        for (size_t i = 0; i < graph->macros.count; i++)
            if (may_expand_to(graph->macros.items[i], &carriers))
                add_carrier(vm, &carriers, graph->macros.items[i]->name);
    }
    return carriers;
}

/* Whether a macro takes the name's arguments, be it through other macros without any. */
static bool is_called_macro(AstlVm *vm, const IncludeGraph *graph, const char *name) {
    Carriers aliases = {0};
    add_carrier(vm, &aliases, symbol(vm, name));
    for (size_t next = 0; next < aliases.all.count; next++) {
        for (size_t i = 0; i < graph->macros.count; i++) {
            const Macro *macro = graph->macros.items[i];
            if (macro->name != aliases.all.items[next])
                continue;
            if (macro->has_parameters || macro->pastes.count)
                return true;
            for (size_t k = 0; k < macro->words.count; k++)
                add_carrier(vm, &aliases, macro->words.items[k]);
        }
    }
    return false;
}

/* Marks the files that may call it, or that include one which may. A name among declarations is
   only declared, unless a macro there makes code, or it is a macro itself, whose uses match. */
static void mark_callers(AstlVm *vm, const IncludeGraph *graph, const char *name) {
    Carriers names =
        carriers_of(vm, graph, (const char *[]){name, formatted(vm, "__builtin_%s", name), NULL});
    Carriers code = carriers_of(vm, graph, (const char *[]){"{", "[", "=", NULL});
    bool is_macro = is_called_macro(vm, graph, name);
    IncludedFiles pending = {0};
    for (size_t i = 0; i < graph->files.count; i++) {
        IncludedFile *file = graph->files.items[i];
        const Identifiers *declarations = &file->skim.declarations;
        file->is_marked =
            file->skim.is_partial || has_carrier(&names, &file->skim.code) ||
            (has_carrier(&names, declarations) && (is_macro || has_carrier(&code, declarations)));
        if (file->is_marked)
            vector_push(vm, &pending, file);
    }
    while (pending.count) {
        const IncludedFiles *includers = &vector_pop(&pending)->includers;
        for (size_t i = 0; i < includers->count; i++) {
            if (!includers->items[i]->is_marked)
                vector_push(vm, &pending, includers->items[i]);
            includers->items[i]->is_marked = true;
        }
    }
}

/* ---- Batches -------------------------------------------------------------------------------- */

static const Compilation *member_of(const Job *job, const Batch *batch, size_t index) {
    return &job->compilations.items[batch->items[index]];
}

static const char *name_of_batch(Job *job, void *data, size_t index) {
    return member_of(job, ((const Prefilter *)data)->batches.items[index], 0)->source;
}

/* Prints the number of each needless compilation. What it allocates ends with the worker. */
static int sift_batch(Job *job, void *data, size_t index) {
    AstlVm *vm = job->vm;
    const Prefilter *prefilter = data;
    const Batch *batch = prefilter->batches.items[index];
    IncludeGraph graph;
    if (!include_graph_open(job, member_of(job, batch, 0), &graph))
        return EXIT_SUCCESS;
    IncludedFiles sources = {0};
    for (size_t i = 0; i < batch->count; i++) {
        IncludedFile *source = include_graph_add(&graph, member_of(job, batch, i)->source);
        vector_push(vm, &sources, source);
    }
    for (size_t i = 0; i < prefilter->names->count; i++) {
        mark_callers(vm, &graph, prefilter->names->items[i]);
        for (size_t k = 0; k < batch->count; k++)
            if (!sources.items[k]->is_marked)
                printf("%zu\n", batch->items[k]);
    }
    return EXIT_SUCCESS;
}

static void note_needless(Job *job, void *data, size_t index, const Outcome *outcome) {
    (void)job, (void)index;
    const Prefilter *prefilter = data;
    char *end;
    for (const char *line = outcome->output.start; outcome->code == EXIT_SUCCESS && *line;
         line = end + 1)
        prefilter->is_needless[strtoul(line, &end, 10)] = true;
}

static const String *settings_of(AstlVm *vm, const Compilation *compilation) {
    Buffer all = {0};
    buffer_add_text(vm, &all, compilation->directory ? compilation->directory : "");
    for (size_t i = 0; i < compilation->flags.count; i++) {
        buffer_add_char(vm, &all, '\0');
        buffer_add_text(vm, &all, compilation->flags.items[i]);
    }
    const String *settings = pin(vm, intern(vm, all.items, all.count));
    vector_free(vm, &all);
    return settings;
}

static void find_batches(Job *job, Prefilter *prefilter) {
    AstlVm *vm = job->vm;
    Map by_settings = {0};
    for (size_t i = 0; i < job->compilations.count; i++) {
        if (strcmp(suffix_of(job->compilations.items[i].source), ".c") != 0)
            continue;
        const String *settings = settings_of(vm, &job->compilations.items[i]);
        Batch *batch = map_get(&by_settings, KEY(settings), 0);
        if (!batch)
            map_put(vm, &by_settings, KEY(settings), 0,
                    batch = ARENA_NEW(vm, lasting_arena(vm), Batch));
        vector_push(vm, batch, i);
        if (batch->count == FEWEST_SOURCES)
            vector_push(vm, &prefilter->batches, batch);
    }
    map_free(vm, &by_settings);
}

void leave_out_sources_without(Job *job, const Words *names) {
    AstlVm *vm = job->vm;
    Prefilter prefilter = {
        names, .is_needless = arena_alloc(vm, lasting_arena(vm), job->compilations.count + 1)};
    if (names->count)
        find_batches(job, &prefilter);
    run_tasks(job, &(Tasks){prefilter.batches.count, &prefilter, name_of_batch, sift_batch,
                            note_needless});
    size_t kept = 0;
    for (size_t i = 0; i < job->compilations.count; i++) {
        job->compilations.items[kept] = job->compilations.items[i];
        job->products.items[kept] = job->products.items[i];
        kept += !prefilter.is_needless[i];
    }
    job->compilations.count = job->products.count = kept;
}
