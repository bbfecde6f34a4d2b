/* Input and output streams. A file closes with its stream's last reference. */
#ifndef ASTL_RUNTIME_STREAM_H
#define ASTL_RUNTIME_STREAM_H

#include "language/runtime/value.h"

struct Stream {
    Object header;
    bool is_good;
    bool owns_file;
    FILE *file; /* NULL for an empty or closed stream */
    String *name;
    Stream *next, **link; /* in AstlVm.streams */
};

/* Over a file that stays the host's. */
Stream *stream_wrap(AstlVm *vm, Type type, const char *name, FILE *file);
/* NULL if the file cannot be opened. */
Stream *stream_open(AstlVm *vm, Type type, String *path);
/* NULL at the end, or on an error. */
String *stream_read_line(AstlVm *vm, Stream *stream);
/* Writes out all that is buffered. Fails if any output was lost, now or at an earlier close. */
void streams_flush(AstlVm *vm);
void streams_close(AstlVm *vm);
void stream_free(AstlVm *vm, void *object);

#endif
