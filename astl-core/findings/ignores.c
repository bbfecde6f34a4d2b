#include "findings/ignores.h"

#include "base/files.h"
#include "base/tokens.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

typedef struct Scan {
    AstlVm *vm;
    const SourceFile *file;
    const Text *text;
    int line;   /* of the mark */
    Token next; /* the first token behind the mark */
    Ignore **end;
} Scan;

static bool is_blank_line(const SourceFile *file, size_t line) {
    const char *start = file->text + file->line_starts[line];
    return strchr("\r\n", start[strspn(start, " \t\f")]) != NULL;
}

/* A comment without code beside it is about the code below, unless a blank line comes first. */
static int silenced_line(const Scan *scan) {
    int own = scan->line;
    if (scan->next > text_last_token(scan->text) ||
        (scan->next > 0 && text_last_byte(scan->text, scan->next - 1).line == own))
        return own;
    int below = text_first_byte(scan->text, scan->next).line;
    for (int line = own + 1; line < below; line++)
        if (is_blank_line(scan->file, (size_t)line - 1))
            return own;
    return below;
}

static size_t id_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] & 0x80 ||
           (at[length] && strchr("-_.", at[length])))
        length++;
    while (length > 0 && at[length - 1] == '.')
        length--;
    return length;
}

static void read_ids(Scan *scan, const char *at) {
    AstlVm *vm = scan->vm;
    do {
        at += 1 + strspn(at + 1, " \t");
        size_t length = id_length(at);
        if (!length)
            return;
        Ignore *ignore = *scan->end = ARENA_NEW(vm, lasting_arena(vm), Ignore);
        *ignore = (Ignore){.id = interned_text(vm, at, length),
                           .point = point_at(scan->file, (size_t)(at - scan->file->text)),
                           .line = silenced_line(scan)};
        scan->end = &ignore->next;
        at += length + strspn(at + length, " \t");
    } while (*at == ',');
}

static void read_mark(Scan *scan, const char *mark) {
    const SourceFile *file = scan->file;
    size_t offset = (size_t)(mark - file->text);
    AstlPoint point = point_at(file, offset);
    scan->line = point.line;
    while (scan->next <= text_last_token(scan->text) &&
           text_offset(scan->text, scan->next) <= offset)
        scan->next++;
    const char *start = mark - (point.column - 1);
    if (text_token_at(scan->text, point) == NO_TOKEN && start[strspn(start, " \t")] != '#')
        read_ids(scan, mark + strlen(IGNORE_MARK) - 1);
}

/* Units may spell one header's path differently. */
Ignore *ignores_of_file(AstlVm *vm, const char *path) {
    path = real_path(vm, path);
    const SourceFile *file = source_file(vm, path);
    Ignore **first = map_get(&vm->findings->ignores, KEY(file), 0);
    if (first)
        return *first;
    first = ARENA_NEW(vm, lasting_arena(vm), Ignore *);
    map_put(vm, &vm->findings->ignores, KEY(file), 0, first);
    const char *mark = file->text ? strstr(file->text, IGNORE_MARK) : NULL;
    Scan scan = {vm, file, mark ? tokens_of_file(vm, path) : NULL, 0, 0, first};
    for (; mark && scan.text; mark = strstr(mark + 1, IGNORE_MARK))
        read_mark(&scan, mark);
    return *first;
}

bool is_ignored(AstlVm *vm, const String *id, Place place) {
    Span span = span_of(vm, place);
    bool is_named = false;
    for (Ignore *ignore = span.file ? ignores_of_file(vm, span.file) : NULL; ignore;
         ignore = ignore->next)
        if (ignore->line == span.caret.line &&
            (strcmp(ignore->id, id->bytes) == 0 || strcmp(ignore->id, "all") == 0))
            is_named = ignore->is_used = true;
    return is_named;
}
