#include "findings/json.h"

#include "base/files.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

json_t *value_at(const json_t *value, const char *path) {
    while (value && *path) {
        size_t length = strcspn(path, ".");
        value = json_is_array(value) && isdigit((unsigned char)*path)
                    ? json_array_get(value, strtoul(path, NULL, 10))
                    : json_object_getn(value, path, length);
        path += length + (path[length] == '.');
    }
    return (json_t *)value;
}

const char *text_at(const json_t *value, const char *path) {
    const char *text = json_string_value(value_at(value, path));
    return text ? text : "";
}

int number_at(const json_t *value, const char *path) {
    return (int)json_integer_value(value_at(value, path));
}

static bool is_control(uint32_t code) {
    return (code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0);
}

const char *escaped(AstlVm *vm, const char *text, bool is_for_terminal) {
    Buffer result = {0};
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code;
        size_t length = utf8_decode(text, (size_t)(end - text), &code);
        if (length && !(is_for_terminal && is_control(code))) {
            buffer_add(vm, &result, text, length);
            text += length;
        } else {
            buffer_format(vm, &result, "\\x%02x", (unsigned char)*text++);
        }
    }
    return intern_buffer(vm, &result);
}

json_t *json_text(AstlVm *vm, const char *text) {
    json_t *string = json_string(text);
    return string ? string : json_string(escaped(vm, text, false));
}

void add_json(AstlVm *vm, Buffer *to, const json_t *value, size_t flags) {
    char *text = json_dumps(value, flags);
    if (!text)
        fail(vm, "out of memory");
    buffer_add_text(vm, to, text);
    free(text);
    buffer_add_char(vm, to, '\n');
}

void write_json(AstlVm *vm, const char *path, const json_t *value) {
    Buffer text = {0};
    add_json(vm, &text, value, JSON_COMPACT);
    write_whole_file(vm, path, &(Bytes){text.items, text.count}, 1);
    vector_free(vm, &text);
}
