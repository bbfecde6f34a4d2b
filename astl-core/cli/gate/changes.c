#include "cli/gate/changes.h"

#include "base/files.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

/* Line N is 2N, so that 2N + 1 can stand for what was deleted behind it. */
typedef VECTOR(long) Marks;

/* `words` ends in NULL. Returns git's complaint, or NULL. */
static const char *try_git(AstlVm *vm, const char *directory, const char *const *words,
                           Buffer *output) {
    Words command = {0};
    Buffer errors = {0};
    vector_push(vm, &command, "git");
    while (*words)
        vector_push(vm, &command, *words++);
    output->count = 0;
    buffer_add_text(vm, output, "");
    if (run_program_apart(vm, &command, directory, output, &errors) == 0)
        return NULL;
    return errors.count ? formatted(vm, "%.*s", (int)strcspn(errors.items, "\n"), errors.items)
                        : "git failed";
}

static Buffer git(AstlVm *vm, const char *directory, const char *const *words) {
    Buffer output = {0};
    const char *problem = try_git(vm, directory, words, &output);
    if (problem)
        fail(vm, "'--diff' needs 'git %s' to work in '%s': %s", words[0], directory, problem);
    return output;
}

static const char *first_line(AstlVm *vm, Buffer text) {
    return formatted(vm, "%.*s", (int)strcspn(text.items, "\n"), text.items);
}

/* A shallow clone may hold the revision but no common ancestor. */
static const char *base_commit(AstlVm *vm, const char *top, const char *revision) {
    Buffer output = {0};
    const char *name = formatted(vm, "%s^{commit}", revision);
    if (try_git(vm, top, (const char *[]){"rev-parse", "--verify", "--end-of-options", name, NULL},
                &output))
        fail(vm, "git knows no commit '%s' in '%s'; a shallow clone may have to fetch it", revision,
             top);
    const char *commit = first_line(vm, output);
    return try_git(vm, top, (const char *[]){"merge-base", commit, "HEAD", NULL}, &output)
               ? commit
               : first_line(vm, output);
}

static Marks *track(AstlVm *vm, Changes *changes, const char *name) {
    const char *path = symbol(vm, path_from(vm, changes->top, name))->bytes;
    Marks *marks = map_get(&changes->tracked, KEY(path), 0);
    if (!marks)
        map_put(vm, &changes->tracked, KEY(path), 0,
                marks = ARENA_NEW(vm, lasting_arena(vm), Marks));
    return marks;
}

/* Git quotes odd names as C does, and puts a tab behind one with blanks. */
static const char *file_name(AstlVm *vm, const char *at) {
    static const char letters[] = "abtnvfr";
    if (*at != '"')
        return formatted(vm, "%.*s", (int)strcspn(at, "\t\n"), at);
    Buffer name = {0};
    for (at++; *at && *at != '"'; at++) {
        char byte = *at;
        if (byte == '\\' && strspn(at + 1, "01234567") >= 3) {
            byte = (char)((at[1] - '0') << 6 | (at[2] - '0') << 3 | (at[3] - '0'));
            at += 3;
        } else if (byte == '\\' && at[1]) {
            const char *letter = strchr(letters, byte = *++at);
            if (letter)
                byte = (char)('\a' + (letter - letters));
        }
        buffer_add_char(vm, &name, byte);
    }
    return name.count ? name.items : "";
}

typedef struct Hunk {
    long line;               /* the next one of the new file */
    long old_left, new_left; /* lines still to come */
} Hunk;

static long count_behind(const char *at) {
    return *at == ',' ? strtol(at + 1, NULL, 10) : 1;
}

/* "@@ -FIRST,COUNT +FIRST,COUNT @@". Without lines, FIRST is the one before them. */
static Hunk read_hunk_head(const char *line) {
    char *end;
    (void)strtol(line + strlen("@@ -"), &end, 10);
    Hunk hunk = {.old_left = count_behind(end)};
    end += strcspn(end, "+");
    hunk.line = strtol(end, &end, 10);
    hunk.new_left = count_behind(end);
    hunk.line += hunk.new_left == 0;
    return hunk;
}

/* The user's settings can bring lines of context back. */
static void read_hunk_line(AstlVm *vm, Hunk *hunk, char kind, Marks *marks) {
    if (kind == '\\')
        return;
    if (marks && (kind == '+' || kind == '-'))
        vector_push(vm, marks, 2 * hunk->line - (kind == '-'));
    hunk->old_left -= kind != '+';
    hunk->new_left -= kind != '-';
    hunk->line += kind != '-';
}

static void read_diff(AstlVm *vm, Changes *changes, Buffer diff) {
    Hunk hunk = {0};
    Marks *marks = NULL;
    for (const char *line = diff.items, *end = line + diff.count; line < end;) {
        if (hunk.old_left > 0 || hunk.new_left > 0) {
            read_hunk_line(vm, &hunk, *line, marks);
        } else if (strncmp(line, "+++ ", 4) == 0) {
            const char *name = file_name(vm, line + 4);
            marks = strncmp(name, "b/", 2) == 0 ? track(vm, changes, name + 2) : NULL;
        } else if (strncmp(line, "@@ -", 4) == 0) {
            hunk = read_hunk_head(line);
        }
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        line = line_end ? line_end + 1 : end;
    }
}

Changes read_changes(AstlVm *vm, const char *directory, const char *revision) {
    Buffer top = git(vm, directory, (const char *[]){"rev-parse", "--show-toplevel", NULL});
    Changes changes = {.top = real_path(vm, first_line(vm, top))};
    Buffer files =
        git(vm, changes.top, (const char *[]){"ls-files", "-z", "--recurse-submodules", NULL});
    for (size_t at = 0; at < files.count; at += strlen(files.items + at) + 1)
        track(vm, &changes, files.items + at);
    /* The change may bring a .gitattributes that calls its sources binary, hence --text. */
    read_diff(vm, &changes,
              git(vm, changes.top,
                  (const char *[]){"diff", "-U0", "--text", "--no-color", "--no-ext-diff",
                                   "--no-textconv", "--find-renames", "--submodule=diff",
                                   "--ignore-submodules=none", "--src-prefix=a/", "--dst-prefix=b/",
                                   base_commit(vm, changes.top, revision), "--", NULL}));
    return changes;
}

bool has_changed(const Changes *changes, const char *path, int first, int last) {
    const Marks *marks = map_get(&changes->tracked, KEY(path), 0);
    if (!marks)
        return path_below(changes->top, path) != NULL;
    for (size_t i = 0; i < marks->count; i++)
        if (marks->items[i] >= 2L * first && marks->items[i] <= 2L * last)
            return true;
    return false;
}
