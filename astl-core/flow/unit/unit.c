#include "flow/unit/unit.h"

#include "c/quotes.h"
#include "flow/unit/archive.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "astl unit ";
enum { MAGIC_LENGTH = sizeof MAGIC - 1, LONGEST_HEAD = 64 };

/* The first line. It stays the same in every format, up to the number. */
static Bytes head_for(char head[LONGEST_HEAD], long format, Bytes body) {
    int length = snprintf(head, LONGEST_HEAD, "%s%ld %016" PRIx64 "\n", MAGIC, format,
                          digest(FIRST_DIGEST, body.start, body.length));
    return (Bytes){head, (size_t)length};
}

static void transfer_target(Archive *archive) {
    AstlTarget *target = &archive->source->target;
    target->pointer_size =
        (uint8_t)transfer_index(archive, target->pointer_size, LARGEST_SCALAR + 1);
    target->int_size = (uint8_t)transfer_index(archive, target->int_size, LARGEST_SCALAR + 1);
    target->is_char_signed = transfer_flag(archive, target->is_char_signed);
    if (target->pointer_size == 0 || target->int_size == 0)
        archive_fail(archive);
}

static Tree *transfer_unit(Archive *archive, Tree *root) {
    const char *here = real_path(archive->vm, ".");
    const char *directory = transfer_text(archive, archive->is_reading ? NULL : here);
    archive->base = directory != here ? directory : NULL;
    root = transfer_tree(archive, root);
    transfer_graph(archive);
    transfer_answers(archive);
    if (archive->format >= 2)
        transfer_target(archive);
    else
        infer_target(archive);
    if (!root || archive->at != archive->end)
        archive_fail(archive);
    return root;
}

static void write_unit(AstlVm *vm, Tree *root, const char *path, const char *output) {
    if (vm->sources.count != 1 || !root->source || vm->sources.items[0]->is_linked)
        fail(vm, "the host may write a unit file only of its one source, before it is linked");
    const char *source = site_of(vm, root).file;
    Archive archive = {.vm = vm,
                       .source = source_of(vm, root),
                       .format = UNIT_FORMAT,
                       .path = output_file(vm, path, source ? source : "unit", output, ".unit")};
    transfer_unit(&archive, root);
    char head[LONGEST_HEAD];
    Bytes body = {archive.written.items, archive.written.count};
    write_whole_file(vm, archive.path, (Bytes[]){head_for(head, UNIT_FORMAT, body), body}, 2);
    archive_free(&archive);
}

AstlStatus astl_write_unit(AstlVm *vm, AstlTree *root, const char *path, const char *output) {
    GUARD(vm, vm->base.status);
    write_unit(vm, root, path, output);
    return ASTL_OK;
}

bool is_unit_file(Bytes bytes) {
    return bytes.length >= MAGIC_LENGTH && memcmp(bytes.start, MAGIC, MAGIC_LENGTH) == 0;
}

/* Returns what follows the first line, or no bytes and a problem. */
static Bytes checked_body(AstlVm *vm, Bytes bytes, const char *name, long *format,
                          Buffer *problem) {
    if (!is_unit_file(bytes)) {
        buffer_format(vm, problem, "'%s' is not a unit file", name);
        return (Bytes){0};
    }
    const char *line_end = memchr(bytes.start, '\n', bytes.length);
    *format = line_end ? strtol(bytes.start + MAGIC_LENGTH, NULL, 10) : 0;
    if (*format > UNIT_FORMAT) {
        buffer_format(
            vm, problem,
            "the unit file '%s' has format %ld, which is newer than the %d that this astl "
            "reads; write it again with this astl's plugin",
            name, *format, UNIT_FORMAT);
        return (Bytes){0};
    }
    size_t length = line_end ? (size_t)(line_end + 1 - bytes.start) : 0;
    Bytes body = {bytes.start + length, bytes.length - length};
    char head[LONGEST_HEAD];
    if (*format > 0 && head_for(head, *format, body).length == length &&
        memcmp(head, bytes.start, length) == 0)
        return body;
    buffer_format(vm, problem, "the unit file '%s' is damaged: its checksum does not match", name);
    return (Bytes){0};
}

Tree *read_unit(AstlVm *vm, Bytes bytes, const char *name, Buffer *problem) {
    long format;
    Bytes body = checked_body(vm, bytes, name, &format, problem);
    if (!body.start)
        return NULL;
    size_t containers = container_count(&vm->heap), used = vm->base.allocator.live_bytes;
    Archive archive = {.vm = vm,
                       .source = stored_source(vm),
                       .path = name,
                       .format = format,
                       .is_reading = true,
                       .at = (const unsigned char *)body.start,
                       .end = (const unsigned char *)body.start + body.length};
    Tree *root = transfer_unit(&archive, NULL);
    archive_free(&archive);
    if (container_count(&vm->heap) > containers && vm->base.allocator.live_bytes > used)
        allow_for_unit(vm, container_count(&vm->heap) - containers,
                       vm->base.allocator.live_bytes - used);
    quotes_survey(vm, root);
    return root;
}

static Tree *read_unit_file(AstlVm *vm, const char *path) {
    Buffer bytes = {0}, problem = {0};
    if (!read_whole_file(vm, path, &bytes))
        fail(vm, "cannot read '%s': %s", path, strerror(errno));
    Tree *root = read_unit(vm, (Bytes){bytes.items, bytes.count}, path, &problem);
    if (!root)
        fail(vm, "%s", problem.items);
    vector_free(vm, &bytes);
    return root;
}

AstlTree *astl_read_unit(AstlVm *vm, const char *path) {
    GUARD(vm, NULL);
    return read_unit_file(vm, path);
}
