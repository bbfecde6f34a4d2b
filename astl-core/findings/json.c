#include "findings/json.h"

#include "language/runtime/vm.h"
#include "base/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char FILE_SCHEME[] = "file://";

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

static const char *kept_text(AstlVm *vm, Buffer *buffer) {
    const char *text = symbol(vm, buffer->count ? buffer->items : "")->bytes;
    vector_free(vm, buffer);
    return text;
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
    return kept_text(vm, &result);
}

json_t *json_text(AstlVm *vm, const char *text) {
    json_t *string = json_string(text);
    return string ? string : json_string(escaped(vm, text, false));
}

const char *percent_encoded(AstlVm *vm, const char *text) {
    Buffer result = {0};
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if ((*at < 0x80 && isalnum(*at)) || strchr("/-._~+", *at))
            buffer_add_char(vm, &result, (char)*at);
        else
            buffer_format(vm, &result, "%%%02X", *at);
    }
    return kept_text(vm, &result);
}

const char *uri_of_path(AstlVm *vm, const char *path) {
    return formatted(vm, "%s%s", path[0] == '/' ? FILE_SCHEME : "", percent_encoded(vm, path));
}

const char *path_of_uri(AstlVm *vm, const char *uri) {
    Buffer path = {0};
    if (strncmp(uri, FILE_SCHEME, strlen(FILE_SCHEME)) == 0)
        uri += strlen(FILE_SCHEME);
    for (const char *at = uri; *at; at++) {
        char byte = *at;
        if (byte == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            byte = (char)strtoul((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
        buffer_add_char(vm, &path, byte);
    }
    return kept_text(vm, &path);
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
