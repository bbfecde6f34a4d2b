#include "base/uri.h"

#include "base/base.h"
#include "base/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char FILE_SCHEME[] = "file://";

const char *percent_encoded(AstlVm *vm, const char *text) {
    Buffer result = {0};
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if ((*at < 0x80 && isalnum(*at)) || strchr("/-._~+", *at))
            buffer_add_char(vm, &result, (char)*at);
        else
            buffer_format(vm, &result, "%%%02X", *at);
    }
    return intern_buffer(vm, &result);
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
    return intern_buffer(vm, &path);
}
