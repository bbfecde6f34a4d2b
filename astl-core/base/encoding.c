#include "base/encoding.h"

#include <iconv.h>
#include <string.h>

static bool starts_with(const Buffer *bytes, const char *prefix, size_t length) {
    return bytes->count >= length && memcmp(bytes->items, prefix, length) == 0;
}

/* Without a mark, the zero half of a first character in ASCII gives UTF-16 away. */
static const char *wide_encoding(const Buffer *bytes) {
    if (bytes->count < 2)
        return NULL;
    if (starts_with(bytes, "\xFF\xFE", 2) || (bytes->items[0] && !bytes->items[1]))
        return "UTF-16LE";
    if (starts_with(bytes, "\xFE\xFF", 2) || (!bytes->items[0] && bytes->items[1]))
        return "UTF-16BE";
    return NULL;
}

static bool convert(AstlVm *vm, Buffer *bytes, const char *encoding) {
    Buffer text = {0};
    text.items = vector_grow(vm, NULL, &text.room, bytes->count * 2, 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    char *in = bytes->items, *out = text.items;
    size_t unread = bytes->count, room = text.room - 1;
    bool is_valid = (intptr_t)converter != -1;
    if (is_valid) {
        is_valid = iconv(converter, &in, &unread, &out, &room) != (size_t)-1;
        iconv_close(converter);
    }
    text.count = (size_t)(out - text.items);
    *out = '\0';
    vector_free(vm, bytes);
    *bytes = text;
    return is_valid;
}

/* Read as one line, such a file would vanish into its first `//` comment. */
static void mend_bare_carriage_returns(Buffer *bytes) {
    if (memchr(bytes->items, '\n', bytes->count))
        return;
    for (size_t i = 0; i < bytes->count; i++)
        if (bytes->items[i] == '\r')
            bytes->items[i] = '\n';
}

bool decode_text(AstlVm *vm, Buffer *bytes) {
    const char *encoding = wide_encoding(bytes);
    if (encoding && !convert(vm, bytes, encoding))
        return false;
    if (starts_with(bytes, "\xEF\xBB\xBF", 3)) {
        bytes->count -= 3;
        memmove(bytes->items, bytes->items + 3, bytes->count + 1);
    }
    mend_bare_carriage_returns(bytes);
    return true;
}
