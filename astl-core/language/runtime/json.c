/* `from_json` and `to_json`. Jansson checks the syntax and does the strings. Its numbers end at 64
 * bits, so their digits go past it in both directions. */
#include "base/encoding.h"
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <string.h>

/* ---- Reading ------------------------------------------------------------------------------- */

/* The next number of a text that Jansson has accepted. One with a fraction or an exponent stays a
   string, since Astl has no floating point. */
static Value next_number(AstlVm *vm, const char **rest) {
    const char *at = *rest;
    for (bool in_string = false; in_string || (*at != '-' && !isdigit((unsigned char)*at)); at++) {
        in_string ^= *at == '"';
        at += *at == '\\';
    }
    size_t length = strspn(at, "0123456789+-.eE");
    *rest = at + length;
    Value integer = integer_parse(vm, at, length);
    return integer.type == TYPE_NULL ? object_value(string_new(vm, at, length)) : integer;
}

/* Goes in the order of the text, which Jansson keeps. Its limit on depth bounds the recursion. */
static Value value_of(AstlVm *vm, json_t *json, const char **rest) {
    if (json_is_array(json)) {
        List *list = list_new(vm);
        for (size_t i = 0; i < json_array_size(json); i++)
            list_push(vm, list, value_of(vm, json_array_get(json, i), rest));
        return object_value(list);
    }
    if (json_is_object(json)) {
        Dict *dict = dict_new(vm);
        for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
            String *key = intern_string(vm, string_of(vm, json_object_iter_key(at)));
            dict_set(vm, dict, key, value_of(vm, json_object_iter_value(at), rest));
            drop(vm, key);
        }
        return object_value(dict);
    }
    if (json_is_string(json))
        return object_value(string_new(vm, json_string_value(json), json_string_length(json)));
    if (json_is_number(json))
        return next_number(vm, rest);
    return json_is_null(json) ? NULL_VALUE : boolean_value(json_is_true(json));
}

static Buffer read_input(AstlVm *vm, Value input) {
    Buffer text = {0};
    buffer_add_text(vm, &text, "");
    if (input.type == TYPE_NULL)
        fail(vm, "'from_json' was given null, as 'open' gives for a file that it cannot read");
    if (input.type != TYPE_ISTREAM) {
        buffer_add_value(vm, &text, input);
        return text;
    }
    Stream *stream = input.stream;
    if (stream->file && !buffer_read(vm, &text, stream->file))
        fail(vm, "cannot read '%s': %s", stream->name->bytes, strerror(errno));
    stream->is_good = false;
    if (!decode_text(vm, &text))
        fail(vm, "'%s' is neither UTF-8 nor UTF-16", stream->name->bytes);
    return text;
}

static Value builtin_from_json(AstlVm *vm, Arguments arguments) {
    Value input = arguments.values[0];
    Buffer text = read_input(vm, input);
    const char *name = input.type == TYPE_ISTREAM ? input.stream->name->bytes : "<string>";
    /* Jansson passes over a NUL that follows a number. */
    if (strlen(text.items) != text.count)
        fail(vm, "bad JSON in %s: byte %zu is a NUL", name, strlen(text.items));
    json_error_t error;
    json_t *json = json_loadb(text.items, text.count,
                              JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL |
                                  JSON_REJECT_DUPLICATES,
                              &error);
    if (!json)
        fail(vm, "bad JSON at %s:%d:%d: %s", name, error.line, error.column,
             json_error_code(&error) == json_error_numeric_overflow
                 ? "a number is beyond 10^308, the limit for reading"
                 : error.text);
    const char *rest = text.items;
    Value value = value_of(vm, json, &rest);
    json_decref(json);
    vector_free(vm, &text);
    return value;
}

/* ---- Writing ------------------------------------------------------------------------------- */

enum { MOST_INDENT = 16, LONGEST_PATH = 200 };

typedef struct Writer {
    AstlVm *vm;
    Buffer text;
    Buffer path; /* to the current value, for errors */
    Map open;    /* the lists and dictionaries on that path */
    size_t indent;
} Writer;

static _Noreturn void refuse(const Writer *writer, const char *what) {
    size_t shown = utf8_offset(writer->path.items, writer->path.count, LONGEST_PATH);
    fail(writer->vm, "'to_json' cannot write %s (at value%.*s%s)", what, (int)shown,
         writer->path.items, shown < writer->path.count ? "..." : "");
}

static void write_string(Writer *writer, const String *string) {
    json_t *json = json_stringn(string->bytes, string->length);
    if (!json)
        refuse(writer, "bytes that are not UTF-8");
    size_t size = json_dumpb(json, NULL, 0, JSON_ENCODE_ANY);
    Buffer *text = &writer->text;
    vector_reserve(writer->vm, text, text->count + size + 1);
    text->count += json_dumpb(json, text->items + text->count, size, JSON_ENCODE_ANY);
    text->items[text->count] = '\0';
    json_decref(json);
}

static void start_line(Writer *writer, size_t depth) {
    if (writer->indent)
        buffer_format(writer->vm, &writer->text, "\n%*s", (int)(depth * writer->indent), "");
}

static void write_value(Writer *writer, Value value);

/* `key` is NULL in a list. */
static void write_entry(Writer *writer, size_t index, const String *key, Value value) {
    AstlVm *vm = writer->vm;
    size_t outer_path = writer->path.count;
    buffer_add_text(vm, &writer->text, index ? "," : "");
    start_line(writer, writer->open.count);
    if (key) {
        write_string(writer, key);
        buffer_add_text(vm, &writer->text, writer->indent ? ": " : ":");
        buffer_add_char(vm, &writer->path, '.');
        buffer_add_text(vm, &writer->path, key->bytes);
    } else {
        buffer_format(vm, &writer->path, "[%zu]", index);
    }
    write_value(writer, value);
    writer->path.count = outer_path;
    check_string_length(vm, writer->text.count);
}

static void write_container(Writer *writer, Value container) {
    AstlVm *vm = writer->vm;
    bool is_list = container.type == TYPE_LIST;
    if (!map_add(vm, &writer->open, KEY(container.object), 0))
        refuse(writer,
               is_list ? "a list that contains itself" : "a dictionary that contains itself");
    if (writer->open.count >= JSON_PARSER_MAX_DEPTH)
        refuse(writer, "values that are nested more deeply than 'from_json' can read");
    List *items = to_list(vm, container);
    buffer_add_char(vm, &writer->text, is_list ? '[' : '{');
    for (size_t i = 0; i < items->count; i++) {
        const String *key = is_list ? NULL : items->items[i].string;
        write_entry(writer, i, key, key ? *dict_find(container.dict, key) : items->items[i]);
    }
    map_remove(&writer->open, KEY(container.object), 0);
    if (items->count)
        start_line(writer, writer->open.count);
    buffer_add_char(vm, &writer->text, is_list ? ']' : '}');
    drop(vm, items);
}

static void write_value(Writer *writer, Value value) {
    AstlVm *vm = writer->vm;
    if (value.type == TYPE_NULL || value.type == TYPE_BOOLEAN) {
        buffer_add_text(vm, &writer->text,
                        value.type == TYPE_NULL ? "null"
                        : value.integer         ? "true"
                                                : "false");
    } else if (is_integer(value)) {
        buffer_add_value(vm, &writer->text, value);
    } else if (value.type == TYPE_LIST || value.type == TYPE_DICT) {
        write_container(writer, value);
    } else if (value.type == TYPE_STRING || value.type == TYPE_MATCH ||
               (value.type == TYPE_TREE && value.tree->is_token)) {
        String *text = to_string(vm, value);
        write_string(writer, text);
        drop(vm, text);
    } else {
        refuse(writer, type_phrase(value.type));
    }
}

static Value builtin_to_json(AstlVm *vm, Arguments arguments) {
    int64_t indent = arguments.count > 1 ? to_word(vm, arguments.values[1]) : 0;
    if (indent < 0 || indent > MOST_INDENT)
        fail(vm, "the indentation of 'to_json' must be from 0 to %d, not %" PRId64, MOST_INDENT,
             indent);
    Writer writer = {.vm = vm, .indent = (size_t)indent};
    buffer_add_text(vm, &writer.path, "");
    write_value(&writer, arguments.values[0]);
    vector_free(vm, &writer.path);
    map_free(vm, &writer.open);
    return object_value(string_from_buffer(vm, &writer.text));
}

const Native json_builtins[] = {
    {"from_json", builtin_from_json, 1, 1},
    {"to_json", builtin_to_json, 1, 2},
    {0},
};
