#include "language/runtime/source_text.h"

#include "base/files.h"
#include "base/parcel.h"
#include "base/tokens.h"
#include "language/runtime/vm.h"

#include <string.h>

AstlSource *source_of(const AstlVm *vm, const Tree *tree) {
    return tree->source ? vm->sources.items[tree->source - 1] : NULL;
}

AstlSiteInfo site_of(const AstlVm *vm, const Tree *tree) {
    AstlSiteInfo site = {0};
    const AstlSource *source = tree ? source_of(vm, tree) : NULL;
    if (source && tree->origin.site)
        source->methods->site(source->data, tree->origin.site, &site);
    if (source && vm->quotes)
        vm->hooks.place_written_node(vm, tree, &site);
    return site;
}

void astl_set_system_site_test(AstlSource *source, AstlSystemSiteTest *test) {
    if (source)
        source->is_system_site = test;
}

bool lies_in_system_header(const AstlVm *vm, const Tree *tree) {
    const AstlSource *source = tree ? source_of(vm, tree) : NULL;
    if (source && tree->origin.site && source->is_system_site)
        return source->is_system_site(source->data, tree->origin.site);
    return site_of(vm, tree).in_system_header;
}

static void index_lines(AstlVm *vm, SourceFile *file) {
    VECTOR(size_t) starts = {0};
    /* GCC's columns start behind a byte-order mark. */
    vector_push(vm, &starts, strncmp(file->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    for (size_t i = 0; (i += strcspn(file->text + i, "\r\n")) < file->length; i++)
        if (file->text[i] == '\n' || (file->text[i] == '\r' && file->text[i + 1] != '\n'))
            vector_push(vm, &starts, i + 1);
    file->line_starts =
        arena_copy(vm, lasting_arena(vm), starts.items, starts.count * sizeof(size_t));
    file->line_count = starts.count;
    vector_free(vm, &starts);
}

/* The compiler has drained a pipe or a device already, and reading it again could block. */
static void read_bytes(AstlVm *vm, SourceFile *file, const char *path) {
    struct stat status;
    Buffer bytes = {0};
    if (input_stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        read_whole_file(vm, path, &bytes)) {
        file->text = arena_copy(vm, lasting_arena(vm), bytes.items, bytes.count + 1);
        file->length = bytes.count;
    }
    vector_free(vm, &bytes);
}

const SourceFile *source_file(AstlVm *vm, const char *path) {
    const String *name = symbol(vm, path);
    SourceFile *file = map_get(&vm->source_files, KEY(name), 0);
    if (file)
        return file;
    file = ARENA_NEW(vm, lasting_arena(vm), SourceFile);
    map_put(vm, &vm->source_files, KEY(name), 0, file);
    Spelling known = text_bytes_if_read(name->bytes);
    *file = (SourceFile){.text = known.start, .length = known.length};
    if (!file->text)
        read_bytes(vm, file, name->bytes);
    if (file->text)
        index_lines(vm, file);
    return file;
}

bool offset_of(const SourceFile *file, AstlPoint point, size_t *offset) {
    if (point.line < 1 || (size_t)point.line > file->line_count || point.column < 1)
        return false;
    size_t end =
        (size_t)point.line < file->line_count ? file->line_starts[point.line] : file->length;
    *offset = file->line_starts[point.line - 1] + (size_t)point.column - 1;
    return *offset < end;
}

AstlPoint shown_point(AstlVm *vm, const char *path, AstlPoint point) {
    const SourceFile *file = source_file(vm, path);
    size_t offset, before = (size_t)point.column - 1;
    if (offset_of(file, point, &offset))
        point.column = (int)display_width(file->text + offset - before, before) + 1;
    return point;
}

void add_location(AstlVm *vm, Buffer *to, const Tree *tree, bool at_end) {
    AstlSiteInfo site = site_of(vm, tree);
    if (!site.file) {
        buffer_add_text(vm, to, "<unknown>");
        return;
    }
    AstlPoint point = shown_point(vm, site.file, at_end && site.last.line ? site.last : site.caret);
    buffer_format(vm, to, "%s:%d:%d", site.file, point.line, point.column);
}

String *text_as_written(AstlVm *vm, const Tree *tree) {
    AstlSiteInfo site = site_of(vm, tree);
    if (!site.file)
        return NULL;
    const SourceFile *file = source_file(vm, site.file);
    size_t first, last;
    if (!offset_of(file, site.first, &first) || !offset_of(file, site.last, &last) || last < first)
        return NULL;
    return string_new(vm, file->text + first, last - first + 1);
}

AstlTarget target_of(const AstlVm *vm, const Tree *tree) {
    return tree->source ? source_of(vm, tree)->target : DEFAULT_TARGET;
}

AstlPoint point_at(const SourceFile *file, size_t offset) {
    size_t low = 0, high = file->line_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(file->line_starts[middle] <= offset ? &low : &high) = middle;
    }
    return (AstlPoint){(int)low + 1, (int)(offset - file->line_starts[low]) + 1};
}
