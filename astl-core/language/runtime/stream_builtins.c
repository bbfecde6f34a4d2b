/* The builtins that read and write. */
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/sandbox.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

#include <errno.h>

static Value builtin_open(AstlVm *vm, Arguments arguments) {
    reach_outside(vm, "open");
    String *path = to_string(vm, arguments.values[0]);
    String *mode = arguments.count > 1 ? to_string(vm, arguments.values[1]) : string_of(vm, "r");
    if (mode->length != 1 || (mode->bytes[0] != 'r' && mode->bytes[0] != 'w'))
        fail(vm, "the mode of 'open' must be \"r\" or \"w\", not \"%.20s\"", mode->bytes);
    Type type = mode->bytes[0] == 'r' ? TYPE_ISTREAM : TYPE_OSTREAM;
    Stream *stream = stream_open(vm, type, path);
    if (!stream && errno == EMFILE) {
        /* Cycles that are garbage may be holding the last file descriptors. */
        collect_cycles(vm);
        stream = stream_open(vm, type, path);
    }
    drop(vm, path);
    drop(vm, mode);
    return object_value(stream);
}

static Value builtin_getline(AstlVm *vm, Arguments arguments) {
    return object_value(
        stream_read_line(vm, argument_of_type(vm, arguments, 0, TYPE_ISTREAM).stream));
}

static Value print(AstlVm *vm, Arguments arguments, const char *ending) {
    bool names_stream = arguments.count > 0 && arguments.values[0].type == TYPE_OSTREAM;
    Stream *stream = names_stream ? arguments.values[0].stream : vm->output;
    Buffer text = {0};
    buffer_add_values(vm, &text, arguments.values + names_stream, arguments.count - names_stream);
    buffer_add_text(vm, &text, ending);
    /* Both may go to one terminal or file, where their order matters. */
    if (stream->file == stderr)
        (void)fflush(vm->output->file);
    if (fwrite(text.items, 1, text.count, stream->file) != text.count)
        stream->is_good = false;
    vector_free(vm, &text);
    return NULL_VALUE;
}

static Value builtin_println(AstlVm *vm, Arguments arguments) {
    return print(vm, arguments, "\n");
}

static Value builtin_prints(AstlVm *vm, Arguments arguments) {
    return print(vm, arguments, "");
}

const Native reserved_stream_builtins[] = {
    {"open", builtin_open, 1, 2},
    {"getline", builtin_getline, 1, 1},
    {"println", builtin_println, 0, ANY_NUMBER},
    {"prints", builtin_prints, 0, ANY_NUMBER},
    {0},
};
