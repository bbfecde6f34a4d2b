#include "language/runtime/stream.h"

#include "base/files.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <string.h>

static Stream *stream_new(AstlVm *vm, Type type, String *name) {
    Stream *stream = object_new(vm, type, sizeof(Stream));
    stream->name = name;
    stream->is_good = true;
    stream->link = &vm->streams;
    stream->next = vm->streams;
    if (stream->next)
        stream->next->link = &stream->next;
    return vm->streams = stream;
}

Stream *stream_wrap(AstlVm *vm, Type type, const char *name, FILE *file) {
    Stream *stream = stream_new(vm, type, string_of(vm, name));
    stream->file = file;
    return stream;
}

Stream *stream_open(AstlVm *vm, Type type, String *path) {
    if (strlen(path->bytes) != path->length)
        return NULL;
    Stream *stream = stream_new(vm, type, hold(path));
    stream->owns_file = true;
    stream->file = fopen(path->bytes, type == TYPE_ISTREAM ? "re" : "we");
    if (stream->file && !is_directory(path->bytes))
        return stream;
    drop(vm, stream);
    return NULL;
}

String *stream_read_line(AstlVm *vm, Stream *stream) {
    Buffer line = {0};
    int c = EOF;
    while (stream->file && (c = getc_unlocked(stream->file)) != EOF && c != '\n')
        vector_push(vm, &line, (char)c);
    if (c == EOF && line.count == 0) {
        stream->is_good = false;
        return NULL;
    }
    return string_from_buffer(vm, &line);
}

/* Closing happens while references are dropped, where failing is not possible. */
static void flush(AstlVm *vm, const Stream *stream) {
    if (stream->header.type != TYPE_OSTREAM || !stream->file)
        return;
    errno = 0;
    if ((fflush(stream->file) != 0 || ferror(stream->file)) && !vm->lost_output[0])
        (void)snprintf(vm->lost_output, sizeof vm->lost_output, "cannot write to '%.300s': %s",
                       stream->name->bytes, strerror(errno ? errno : EIO));
}

static void close_file(AstlVm *vm, Stream *stream) {
    flush(vm, stream);
    if (stream->file && stream->owns_file)
        (void)fclose(stream->file);
    stream->file = NULL;
}

void streams_flush(AstlVm *vm) {
    for (const Stream *stream = vm->streams; stream; stream = stream->next)
        flush(vm, stream);
    if (vm->lost_output[0])
        fail(vm, "%s", vm->lost_output);
}

void streams_close(AstlVm *vm) {
    for (Stream *stream = vm->streams; stream; stream = stream->next)
        close_file(vm, stream);
}

void stream_free(AstlVm *vm, void *object) {
    Stream *stream = object;
    close_file(vm, stream);
    *stream->link = stream->next;
    if (stream->next)
        stream->next->link = stream->link;
    drop(vm, stream->name);
    mem_free(vm, stream, sizeof *stream);
}
