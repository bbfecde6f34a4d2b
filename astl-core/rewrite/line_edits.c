#include "rewrite/line_edits.h"

#include "base/files.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

typedef VECTOR(Bytes) Lines;
typedef VECTOR(AstlEdit) Edits;

static Lines lines_of(AstlVm *vm, const char *at, const char *end) {
    Lines lines = {0};
    for (;;) {
        size_t length = strcspn(at, "\r\n");
        vector_push(vm, &lines, (Bytes){at, length});
        at += length;
        if (at >= end)
            return lines;
        at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
    }
}

static bool are_equal(Bytes left, Bytes right) {
    return left.length == right.length && memcmp(left.start, right.start, left.length) == 0;
}

static bool continues_character(Bytes line, size_t at) {
    return at < line.length && (line.start[at] & 0xC0) == 0x80;
}

static void change_line(AstlVm *vm, Edits *edits, int number, Bytes old, Bytes new) {
    size_t shorter = min_size(old.length, new.length), head = 0, tail = 0;
    if (are_equal(old, new))
        return;
    while (head < shorter && old.start[head] == new.start[head])
        head++;
    while (head > 0 && continues_character(old, head))
        head--;
    while (tail < shorter - head &&
           old.start[old.length - tail - 1] == new.start[new.length - tail - 1])
        tail++;
    while (tail > 0 && continues_character(old, old.length - tail))
        tail--;
    vector_push(
        vm, edits,
        (AstlEdit){{number, (int)head + 1},
                   {number, (int)(old.length - tail) + 1},
                   formatted(vm, "%.*s", (int)(new.length - head - tail), new.start + head)});
}

/* Equal lines at both ends stay. The others are paired from the end, so that new ones go in front.
 */
static void change_lines(AstlVm *vm, Edits *edits, int number, Lines old, Lines new) {
    size_t first = 0;
    while (first + 1 < old.count &&
           first + 1 < new.count &&are_equal(old.items[first], new.items[first]))
        first++;
    size_t o = first, n = first;
    for (; new.count - n > old.count - o; n++) {
        AstlPoint start = {number + (int)o, 1};
        vector_push(
            vm, edits,
            (AstlEdit){start, start,
                       formatted(vm, "%.*s\n", (int)new.items[n].length, new.items[n].start)});
    }
    for (; o < old.count; o++, n++)
        change_line(vm, edits, number + (int)o, old.items[o],
                    n < new.count ? new.items[n] : (Bytes){old.items[o].start, 0});
}

void split_into_line_edits(AstlVm *vm, AstlPatch *patch) {
    const SourceFile *file = source_file(vm, patch->file);
    AstlPoint first = point_at(file, patch->offset);
    int before = first.column - 1;
    const char *start = file->text + patch->offset, *end = start + patch->length;
    Edits edits = {0};
    if (strcspn(start, "\r\n") >= patch->length && !strpbrk(patch->text, "\r\n")) {
        vector_push(
            vm, &edits,
            (AstlEdit){first, {first.line, first.column + (int)patch->length}, patch->text});
    } else {
        const char *changed = formatted(vm, "%.*s%s%.*s", before, start - before, patch->text,
                                        (int)strcspn(end, "\r\n"), end);
        Lines old = lines_of(vm, start - before, end);
        Lines new = lines_of(vm, changed, changed + strlen(changed));
        change_lines(vm, &edits, first.line, old, new);
        vector_free(vm, &old);
        vector_free(vm, &new);
    }
    patch->edits =
        arena_copy(vm, lasting_arena(vm), edits.items, edits.count * sizeof *edits.items);
    patch->edit_count = edits.count;
    vector_free(vm, &edits);
}
