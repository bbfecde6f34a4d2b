#define _DEFAULT_SOURCE /* for flock */
#include "rewrite/mutants.h"

#include "base/files.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

typedef struct ListFile {
    const char *name, *head;
} ListFile;

static const ListFile INDEX = {"index.tsv",
                               "# astl mutants 1: mutant\trule\tfile\tline\tcolumn\tunit\n"};
static const ListFile SKIPPED = {"skipped.tsv",
                                 "# astl mutants 1: reason\trule\tfile\tline\tcolumn\tunit\n"};

static const char *field(AstlVm *vm, const char *text) {
    static const char special[] = "\\\t\n\r", letters[] = "\\tnr";
    Buffer escaped = {0};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            buffer_add_char(vm, &escaped, '\\');
        buffer_add(vm, &escaped, found ? &letters[found - special] : text, 1);
    }
    return intern_buffer(vm, &escaped);
}

/* The rows, each interned. */
static Words read_list(const Mutants *mutants, ListFile list) {
    AstlVm *vm = mutants->vm;
    const char *path = path_from(vm, mutants->directory, list.name);
    Buffer text = {0};
    Words rows = {0};
    if (!read_whole_file(vm, path, &text)) {
        if (errno != ENOENT)
            fail(vm, "cannot read '%s': %s", path, strerror(errno));
        return rows;
    }
    if (text.count < strlen(list.head) || memcmp(text.items, list.head, strlen(list.head)) != 0)
        fail(vm, "'%s' is not a list of mutants that this astl can add to; name another directory",
             path);
    char *rest = NULL;
    for (char *row = strtok_r(text.items + strlen(list.head), "\n", &rest); row;
         row = strtok_r(NULL, "\n", &rest))
        vector_push(vm, &rows, symbol(vm, row)->bytes);
    vector_free(vm, &text);
    return rows;
}

Mutants mutants_open(AstlVm *vm, const char *directory, const Tree *root) {
    const char *file = site_of(vm, root).file;
    Mutants mutants = {vm, directory, .unit = field(vm, real_path(vm, file ? file : ""))};
    make_directories(vm, directory);
    /* Someone else's list is refused before anything is written beside it. */
    for (int i = 0; i < 2; i++) {
        Words rows = read_list(&mutants, i ? SKIPPED : INDEX);
        vector_free(vm, &rows);
    }
    return mutants;
}

static uint64_t digest_of_file(Mutants *mutants, const AstlPatch *patch) {
    AstlVm *vm = mutants->vm;
    uint64_t *known = map_get(&mutants->file_digests, KEY(patch->original), 0);
    if (!known) {
        known = ARENA_NEW(vm, lasting_arena(vm), uint64_t);
        *known = digest(FIRST_DIGEST, patch->original, patch->original_length);
        map_put(vm, &mutants->file_digests, KEY(patch->original), 0, known);
    }
    return *known;
}

/* The name follows from the contents, so mutants of two sources with one name do not collide. */
static const char *mutant_name(Mutants *mutants, const RuleMatch *match, int line) {
    enum { LONGEST_PART = 80, DIGEST_BITS = 48 };
    AstlVm *vm = mutants->vm;
    const AstlPatch *patch = &match->patch;
    const char *edit = formatted(vm, "%zu %zu %s", patch->offset, patch->length, patch->text);
    const char *base = base_name(patch->file);
    size_t stem = (size_t)(suffix_of(base) - base);
    uint64_t hash = digest(digest_of_file(mutants, patch), edit, strlen(edit));
    char *name = (char *)formatted(
        vm, "%.*s-%d-%.*s-%012" PRIx64 "%.16s", (int)min_size(stem, LONGEST_PART), base, line,
        LONGEST_PART, match->rule->bytes, hash & ((UINT64_C(1) << DIGEST_BITS) - 1), base + stem);
    for (char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c) && (c == name || !strchr("+-.", *c)))
            *c = '_';
    return name;
}

static void write_mutant(const Mutants *mutants, const char *name, const AstlPatch *patch) {
    size_t end = patch->offset + patch->length;
    Bytes parts[] = {{patch->original, patch->offset},
                     {patch->text, strlen(patch->text)},
                     {patch->original + end, patch->original_length - end}};
    write_whole_file(mutants->vm, path_from(mutants->vm, mutants->directory, name), parts,
                     COUNT_OF(parts));
}

void add_mutant(Mutants *mutants, const RuleMatch *match) {
    AstlVm *vm = mutants->vm;
    AstlSiteInfo site = site_of(vm, match->node);
    AstlPoint point = site.file ? shown_point(vm, site.file, site.caret) : (AstlPoint){0};
    const char *file = field(vm, real_path(vm, site.file ? site.file : "<unknown>"));
    const char *name = match->reason ? match->reason : mutant_name(mutants, match, point.line);
    const String *row = symbol(vm, formatted(vm, "%s\t%s\t%s\t%d\t%d\t%s", name, match->rule->bytes,
                                             file, point.line, point.column, mutants->unit));
    if (!map_add(vm, &mutants->rows, KEY(row), 0))
        return;
    if (!match->reason)
        write_mutant(mutants, name, &match->patch);
    vector_push(vm, match->reason ? &mutants->skipped : &mutants->made, row->bytes);
}

/* ---- The lists ------------------------------------------------------------------------------ */

static const char *unit_of(const char *row) {
    const char *tab = strrchr(row, '\t');
    return tab ? tab + 1 : row;
}

static const char *name_of(AstlVm *vm, const char *row) {
    return interned_text(vm, row, strcspn(row, "\t"));
}

/* A header's match that another unit has listed is not listed again. Returns how many are new. */
static size_t merge_list(const Mutants *mutants, ListFile list, const Words *own, Words *stale) {
    AstlVm *vm = mutants->vm;
    Words old = read_list(mutants, list);
    Buffer text = {0};
    Map listed = {0};
    size_t added = 0;
    buffer_add_text(vm, &text, list.head);
    for (size_t i = 0; i < old.count + own->count; i++) {
        const char *row = i < old.count ? old.items[i] : own->items[i - old.count];
        if (i < old.count && strcmp(unit_of(row), mutants->unit) == 0)
            continue;
        if (!map_add(vm, &listed, KEY(interned_text(vm, row, (size_t)(unit_of(row) - row))), 0))
            continue;
        map_add(vm, &listed, KEY(name_of(vm, row)), 1);
        buffer_format(vm, &text, "%s\n", row);
        added += i >= old.count;
    }
    write_whole_file(vm, path_from(vm, mutants->directory, list.name),
                     &(Bytes){text.items, text.count}, 1);
    for (size_t i = 0; stale && i < old.count; i++)
        if (!map_get(&listed, KEY(name_of(vm, old.items[i])), 1))
            vector_push(vm, stale, name_of(vm, old.items[i]));
    map_free(vm, &listed);
    vector_free(vm, &text);
    vector_free(vm, &old);
    return added;
}

AstlMutantCounts mutants_close(Mutants *mutants) {
    AstlVm *vm = mutants->vm;
    int directory = open(mutants->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0 || flock(directory, LOCK_EX) != 0)
        fail(vm, "cannot lock '%s': %s", mutants->directory, strerror(errno));
    Words stale = {0};
    AstlMutantCounts counts = {.matches = mutants->made.count + mutants->skipped.count};
    counts.written = merge_list(mutants, INDEX, &mutants->made, &stale);
    counts.skipped = merge_list(mutants, SKIPPED, &mutants->skipped, NULL);
    for (size_t i = 0; i < stale.count; i++)
        if (!strchr(stale.items[i], '/'))
            unlinkat(directory, stale.items[i], 0);
    close(directory);
    vector_free(vm, &stale);
    vector_free(vm, &mutants->made);
    vector_free(vm, &mutants->skipped);
    map_free(vm, &mutants->rows);
    map_free(vm, &mutants->file_digests);
    return counts;
}
