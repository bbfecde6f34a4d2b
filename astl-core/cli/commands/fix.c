/* `astl fix`: collects the patches of all units, tries them, and only then changes any file. */
#include "cli/project/trial.h"
#include "cli/reports/patches.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_SOME_LEFT = 1 };

typedef struct ChangedFile {
    const char *path; /* real */
    Bytes original;
    VECTOR(AstlPatch) patches;
    Buffer changed;
    const char *copy, *draft;
} ChangedFile;

typedef struct Fixing {
    Job *job;
    AstlVm *rules; /* of the current unit */
    bool is_dry_run;
    VECTOR(ChangedFile *) files;
    Map by_path, shown;
    size_t fixed, left;
} Fixing;

static bool has_bytes(const ChangedFile *file, const char *bytes, size_t length) {
    return file->original.length == length && memcmp(file->original.start, bytes, length) == 0;
}

static ChangedFile *file_of(Fixing *fixing, const AstlPatch *patch) {
    AstlVm *vm = fixing->job->vm;
    const char *path = real_path(vm, patch->file);
    ChangedFile *file = map_get(&fixing->by_path, KEY(path), 0);
    if (!file) {
        file = ARENA_NEW(vm, lasting_arena(vm), ChangedFile);
        file->path = path;
        file->original =
            (Bytes){arena_copy(vm, lasting_arena(vm), patch->original, patch->original_length),
                    patch->original_length};
        map_put(vm, &fixing->by_path, KEY(path), 0, file);
        vector_push(vm, &fixing->files, file);
    }
    if (!has_bytes(file, patch->original, patch->original_length))
        fail(vm, "'%s' was edited while astl read it; no file was changed", patch->file);
    return file;
}

/* A header's patch comes from each unit that includes it. Returns false if another unit has made
   something else of the same code. */
static bool take_patch(Fixing *fixing, AstlPatch patch) {
    AstlVm *vm = fixing->job->vm;
    ChangedFile *file = file_of(fixing, &patch);
    for (size_t i = 0; i < file->patches.count; i++) {
        const AstlPatch *other = &file->patches.items[i];
        if (other->match_offset < patch.match_offset + patch.match_length &&
            patch.match_offset < other->match_offset + other->match_length)
            return other->offset == patch.offset && other->length == patch.length &&
                   strcmp(other->text, patch.text) == 0;
    }
    patch.text = arena_text(vm, lasting_arena(vm), patch.text);
    vector_push(vm, &file->patches, patch);
    fixing->fixed++;
    return true;
}

static bool is_first_showing(Fixing *fixing, const AstlFinding *finding) {
    AstlVm *vm = fixing->job->vm;
    AstlSiteInfo site = site_of(fixing->rules, finding->where);
    const char *key = formatted(vm, "%s:%d:%d:%s:%s", site.file ? real_path(vm, site.file) : "",
                                site.caret.line, site.caret.column, finding->id, finding->text);
    return map_add(vm, &fixing->shown, KEY(symbol(vm, key)), 0);
}

static bool collect(void *data, const AstlFinding *finding) {
    Fixing *fixing = data;
    if (finding->patch && take_patch(fixing, *finding->patch))
        return true;
    if (finding->id && !is_first_showing(fixing, finding))
        return false;
    fixing->left += finding->is_rewrite;
    astl_print_finding(fixing->rules, finding);
    if (finding->patch)
        astl_print_finding(
            fixing->rules,
            &(AstlFinding){.text = "no fix is offered: it overlaps one from another unit",
                           .where = finding->where});
    return true;
}

static bool collect_patches(Fixing *fixing) {
    Job *job = fixing->job;
    bool all_compile = true;
    for (size_t i = 0; i < job->compilations.count; i++) {
        fixing->rules = open_rules(job, (AstlHost){.data = fixing, .report = collect});
        require_transformations(job, fixing->rules);
        all_compile &= run_rules_on(job, fixing->rules, &job->compilations.items[i]);
        close_rules(job, fixing->rules);
    }
    return all_compile;
}

static Bytes new_contents(const ChangedFile *file) {
    return (Bytes){file->changed.items, file->changed.count};
}

static void try_patches(Fixing *fixing) {
    Job *job = fixing->job;
    AstlVm *vm = job->vm;
    Map copies = {0};
    for (size_t i = 0; i < fixing->files.count; i++) {
        ChangedFile *file = fixing->files.items[i];
        apply_patches(vm, file->original, file->patches.items, file->patches.count, &file->changed);
        file->copy = formatted(vm, "%s/copy-%zu", job->scratch, i);
        write_whole_file(vm, file->copy, (Bytes[]){new_contents(file)}, 1);
        map_put(vm, &copies, KEY(file->path), 0, (void *)file->copy);
    }
    for (size_t i = 0; copies.count && i < job->compilations.count; i++)
        if (!compiles_with(job, &job->compilations.items[i], &copies))
            fail(vm, "'%s' does not compile with the fixes; no file was changed",
                 job->compilations.items[i].source);
}

static void print_diff(AstlVm *vm, const ChangedFile *file) {
    const char *name = short_path(vm, file->path);
    const char *ending = strchr(name, ' ') ? "\t" : ""; /* tells patch where the name ends */
    name += name[0] == '/';
    const char *words[] = {"diff",     "-au",
                           "--label",  formatted(vm, "a/%s%s", name, ending),
                           "--label",  formatted(vm, "b/%s%s", name, ending),
                           file->path, file->copy};
    Buffer diff = {0};
    int code = run_program(vm, &(Words){words, COUNT_OF(words), 0}, NULL, &diff);
    if (code != 0 && code != 1)
        fail(vm, "cannot compare '%s': %s", file->path, diff.count ? diff.items : "diff failed");
    if (diff.count &&
        (fwrite(diff.items, 1, diff.count, stdout) != diff.count || fflush(stdout) != 0))
        fail(vm, "cannot write the diff: %s", strerror(errno));
}

/* Returns NULL, or what stands in the way. */
static const char *prepare(AstlVm *vm, ChangedFile *file) {
    Buffer now = {0};
    if (!read_whole_file(vm, file->path, &now))
        return strerror(errno);
    if (!has_bytes(file, now.items, now.count))
        return "it was edited in the meantime";
    vector_free(vm, &now);
    file->draft = write_draft(vm, file->path, (Bytes[]){new_contents(file)}, 1);
    return file->draft && sync_file(file->draft) ? NULL : strerror(errno);
}

static void discard_drafts(const Fixing *fixing, size_t first) {
    for (size_t i = first; i < fixing->files.count; i++)
        if (fixing->files.items[i]->draft)
            unlink(fixing->files.items[i]->draft);
}

/* All that is likely to fail comes before the first rename. If one fails, the others are undone. */
static void replace_files(const Fixing *fixing) {
    AstlVm *vm = fixing->job->vm;
    ChangedFile *const *files = fixing->files.items;
    size_t prepared = 0, renamed = 0;
    const char *problem = NULL;
    while (prepared < fixing->files.count && !(problem = prepare(vm, files[prepared])))
        prepared++;
    while (!problem && renamed < prepared) {
        if (rename(files[renamed]->draft, files[renamed]->path) == 0)
            renamed++;
        else
            problem = strerror(errno), prepared = renamed;
    }
    if (!problem)
        return;
    discard_drafts(fixing, renamed);
    for (size_t i = 0; i < renamed; i++)
        write_whole_file(vm, files[i]->path, &files[i]->original, 1);
    fail(vm, "cannot replace '%s': %s; no file was changed", short_path(vm, files[prepared]->path),
         problem);
}

static int fix(Job *job, void *data) {
    Fixing *fixing = data;
    fixing->job = job;
    if (!collect_patches(fixing))
        fail(job->vm, "no file was changed");
    try_patches(fixing);
    for (size_t i = 0; fixing->is_dry_run && i < fixing->files.count; i++)
        print_diff(job->vm, fixing->files.items[i]);
    if (!fixing->is_dry_run)
        replace_files(fixing);
    (void)fprintf(stderr, "astl: %s %s in %s", fixing->is_dry_run ? "would make" : "made",
                  counted(job, fixing->fixed, "fix", "fixes"),
                  counted(job, fixing->files.count, "file", "files"));
    if (fixing->left)
        (void)fprintf(stderr, "; %s none", counted(job, fixing->left, "match has", "matches have"));
    (void)fputc('\n', stderr);
    return fixing->left ? EXIT_SOME_LEFT : EXIT_SUCCESS;
}

static int start(int count, char **words) {
    Fixing fixing = {0};
    const Option options[] = {{"--dry-run", .flag = &fixing.is_dry_run}, {0}};
    return run_job(&(JobCommand){.name = "fix", .options = options, .run = fix, .data = &fixing},
                   count, words);
}

const Command fix_command = {
    .name = "fix",
    .operands = "[--dry-run] " INPUT_OPERANDS,
    .summary = "Apply the rules' rewrites to the sources.",
    .details =
        "Options:\n"
        "  --dry-run              Print a diff, and change nothing\n" INPUT_HELP TRACE_HELP "\n"
        "Examples:\n"
        "  astl fix --dry-run --rules rename.ast queue.c -- -Iinclude\n"
        "  astl fix --rules rename.ast -p build\n",
    .run = start,
};
