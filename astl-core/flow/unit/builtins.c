/* `parse`: the report's section 13.2. Whatever is wrong with the input becomes a string. */

#include "flow/graph.h"
#include "flow/unit/unit.h"
#include "language/runtime/convert.h"
#include "language/runtime/list.h"
#include "language/runtime/sandbox.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <string.h>

typedef struct Input {
    const char *name;
    Buffer bytes;
    bool is_file; /* GCC finds the same bytes under the name */
} Input;

static const char *word_of(AstlVm *vm, Value value) {
    String *word = pin(vm, intern_string(vm, to_string(vm, value)));
    if (strlen(word->bytes) != word->length)
        fail(vm, "a file name or flag for 'parse' cannot hold a NUL");
    return word->bytes;
}

static Words flags_of(AstlVm *vm, Value value) {
    Words all = {0}, flags = {0};
    if (value.type == TYPE_LIST) {
        for (size_t i = 0; i < value.list->count; i++)
            vector_push(vm, &all, word_of(vm, value.list->items[i]));
    } else if (value.type != TYPE_NULL && !split_words(vm, word_of(vm, value), &all)) {
        fail(vm, "a quote in the flags for 'parse' is not closed");
    }
    add_reading_flags(vm, &flags, all.items, all.count);
    vector_free(vm, &all);
    return flags;
}

static bool read_input(AstlVm *vm, Value value, Input *input) {
    struct stat status;
    bool is_stream = value.type == TYPE_ISTREAM;
    FILE *file = is_stream ? value.stream->file : NULL;
    input->name = word_of(vm, is_stream ? object_value(value.stream->name) : value);
    input->is_file = (!is_stream || (file && value.stream->owns_file && ftell(file) == 0)) &&
                     stat(input->name, &status) == 0 && S_ISREG(status.st_mode);
    if (!is_stream)
        return read_whole_file(vm, input->name, &input->bytes);
    return !file || buffer_read(vm, &input->bytes, file);
}

/* What has no file of its own goes through one, in which #line keeps its name. It is C unless the
   flags say otherwise. */
static const char *save_input(AstlVm *vm, const Input *input, const char *scratch) {
    static const char line[] = "#line 1 \"<stdin>\"\n";
    const char *path = path_from(vm, scratch, "input.c");
    Bytes parts[] = {{line, sizeof line - 1}, {input->bytes.items, input->bytes.count}};
    write_whole_file(vm, path, parts, COUNT_OF(parts));
    return path;
}

/* Replaces the source in `input` by its unit file. */
static bool compile_input(AstlVm *vm, Input *input, Words *flags, Buffer *problem) {
    const char *scratch = make_scratch_directory(vm), *unit = path_from(vm, scratch, "unit");
    if (!input->is_file)
        vector_push(vm, flags, "-iquote.");
    Compilation compilation = {NULL, input->is_file ? input->name : save_input(vm, input, scratch),
                               *flags, NULL};
    input->bytes.count = 0;
    bool is_done = compile_unit(vm, &compilation, unit, problem);
    if (is_done && !(is_done = read_whole_file(vm, unit, &input->bytes)))
        buffer_format(vm, problem, "cannot read '%s': %s", unit, strerror(errno));
    remove_tree(scratch);
    return is_done;
}

static Tree *parse(AstlVm *vm, Value source, Words *flags, Buffer *problem) {
    Input input = {0};
    Tree *root = NULL;
    if (source.type == TYPE_NULL)
        buffer_add_text(vm, problem, "there is no input: the file could not be opened");
    else if (!read_input(vm, source, &input))
        buffer_format(vm, problem, "cannot read '%s': %s", input.name, strerror(errno));
    else if (is_unit_file((Bytes){input.bytes.items, input.bytes.count}) ||
             compile_input(vm, &input, flags, problem))
        root = read_unit(vm, (Bytes){input.bytes.items, input.bytes.count}, input.name, problem);
    vector_free(vm, &input.bytes);
    return root;
}

static Value builtin_parse(AstlVm *vm, Arguments arguments) {
    reach_outside(vm, "parse");
    if (vm->root_is_fixed)
        fail(vm, "'parse' is for scripts under 'astl run'; in a compile, the unit is 'root'");
    Words flags = flags_of(vm, arguments.count > 1 ? arguments.values[1] : NULL_VALUE);
    Buffer problem = {0};
    Tree *root = parse(vm, arguments.values[0], &flags, &problem);
    vector_free(vm, &flags);
    if (!root)
        return object_value(string_from_buffer(vm, &problem));
    link_graph(vm, root);
    return object_value(hold(root));
}

const Native unit_builtins[] = {
    {"parse", builtin_parse, 1, 2},
    {0},
};
