#include "language/runtime/text.h"

#include "language/runtime/limits.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

static size_t string_size(size_t room) {
    return offsetof(String, bytes) + room + 1;
}

void check_string_length(AstlVm *vm, size_t length) {
    if (length > MAX_STRING_BYTES)
        fail(vm, "a string would be longer than the limit of %d bytes", MAX_STRING_BYTES);
}

String *string_with_room(AstlVm *vm, size_t length, size_t room) {
    check_string_length(vm, length);
    String *string = mem_alloc(vm, string_size(room));
    string->header = (Object){.references = 1, .type = TYPE_STRING};
    string->length = (uint32_t)length;
    string->room = (uint32_t)room;
    string->bytes[length] = '\0';
    return string;
}

String *string_blank(AstlVm *vm, size_t length) {
    return string_with_room(vm, length, length);
}

String *string_new(AstlVm *vm, const char *bytes, size_t length) {
    String *string = string_blank(vm, length);
    if (length)
        memcpy(string->bytes, bytes, length);
    return string;
}

String *string_of(AstlVm *vm, const char *text) {
    return string_new(vm, text, strlen(text));
}

String *string_from_buffer(AstlVm *vm, Buffer *buffer) {
    String *string = string_new(vm, buffer->items, buffer->count);
    vector_free(vm, buffer);
    return string;
}

int string_compare(const String *left, const String *right) {
    int order = memcmp(left->bytes, right->bytes, min_size(left->length, right->length));
    return order ? order : (left->length > right->length) - (left->length < right->length);
}

/* FNV-1a. */
static uint32_t hash_bytes(const char *bytes, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)bytes[i]) * 16777619U;
    return hash ^ (hash >> 15);
}

static String **slot_of(const InternTable *table, uint32_t hash, const char *bytes, size_t length) {
    size_t mask = table->room - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        const String *string = table->slots[at];
        if (!string || (string->header.hash == hash && string->length == length &&
                        memcmp(string->bytes, bytes, length) == 0))
            return &table->slots[at];
    }
}

static void grow_table(AstlVm *vm) {
    InternTable larger = {.count = vm->interned.count,
                          .room = vm->interned.room ? vm->interned.room * 2 : 4096};
    larger.slots = mem_zeroed(vm, larger.room * sizeof(String *));
    for (size_t i = 0; i < vm->interned.room; i++) {
        String *string = vm->interned.slots[i];
        if (string)
            *slot_of(&larger, string->header.hash, string->bytes, string->length) = string;
    }
    intern_table_close(vm);
    vm->interned = larger;
}

/* `spare` is NULL, or a string with these bytes to use if there is none yet. */
static String *find_or_enter(AstlVm *vm, const char *bytes, size_t length, String *spare) {
    if (vm->interned.count * 2 >= vm->interned.room)
        grow_table(vm);
    uint32_t hash = hash_bytes(bytes, length);
    String **slot = slot_of(&vm->interned, hash, bytes, length);
    if (*slot)
        return hold(*slot);
    String *string = spare ? hold(spare) : string_new(vm, bytes, length);
    string->header.hash = hash;
    string->header.is_interned = true;
    vm->interned.count++;
    return *slot = string;
}

String *intern(AstlVm *vm, const char *bytes, size_t length) {
    return find_or_enter(vm, length ? bytes : "", length, NULL);
}

String *intern_string(AstlVm *vm, String *string) {
    if (string->header.is_interned)
        return string;
    String *interned = find_or_enter(vm, string->bytes, string->length, string);
    drop(vm, string);
    return interned;
}

String *symbol_of(AstlVm *vm, const char *bytes, size_t length) {
    return pin(vm, intern(vm, bytes, length));
}

String *symbol(AstlVm *vm, const char *text) {
    return symbol_of(vm, text, strlen(text));
}

static void forget(InternTable *table, const String *string) {
    size_t mask = table->room - 1;
    size_t hole = string->header.hash & mask;
    while (table->slots[hole] != string)
        hole = (hole + 1) & mask;
    for (size_t at = (hole + 1) & mask; table->slots[at]; at = (at + 1) & mask) {
        if (may_fill_hole(table->slots[at]->header.hash, hole, at, mask)) {
            table->slots[hole] = table->slots[at];
            hole = at;
        }
    }
    table->slots[hole] = NULL;
    table->count--;
}

void string_free(AstlVm *vm, void *object) {
    String *string = object;
    if (string->header.is_interned)
        forget(&vm->interned, string);
    mem_free(vm, string, string_size(string->room));
}

void intern_table_close(AstlVm *vm) {
    mem_free(vm, vm->interned.slots, vm->interned.room * sizeof(String *));
    vm->interned = (InternTable){0};
}

uint32_t read_digits(const char **at, unsigned base, size_t most) {
    static const char digits[] = "0123456789abcdef";
    uint32_t value = 0;
    for (const char *digit; most-- && (digit = memchr(digits, tolower((unsigned char)**at), base));
         ++*at)
        value = value * base + (uint32_t)(digit - digits);
    return value;
}

bool is_code_point(int64_t code) {
    return code >= 0 && code <= MAX_CODE_POINT && (code < 0xD800 || code > 0xDFFF);
}

static size_t utf8_size(uint32_t code) {
    return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

void utf8_add(AstlVm *vm, Buffer *buffer, uint32_t code) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    char bytes[4];
    size_t size = utf8_size(code);
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[size] | code);
    buffer_add(vm, buffer, bytes, size);
}

size_t utf8_decode(const char *bytes, size_t length, uint32_t *code) {
    uint8_t first = (uint8_t)bytes[0];
    *code = first;
    if (first < 0x80)
        return 1;
    size_t size = 2 + (first >= 0xE0) + (first >= 0xF0);
    if (first < 0xC0 || first >= 0xF8 || size > length)
        return 0;
    uint32_t decoded = first & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        decoded = decoded << 6 | (bytes[i] & 0x3F);
    }
    if (!is_code_point(decoded) || utf8_size(decoded) != size)
        return 0;
    *code = decoded;
    return size;
}

static size_t character_size(const char *bytes, size_t length) {
    uint32_t code;
    size_t size = utf8_decode(bytes, length, &code);
    return size ? size : 1;
}

size_t utf8_count(const char *bytes, size_t length) {
    size_t count = 0;
    for (size_t at = 0; at < length; at += character_size(bytes + at, length - at))
        count++;
    return count;
}

size_t utf8_offset(const char *bytes, size_t length, size_t characters) {
    size_t at = 0;
    for (; at < length && characters > 0; characters--)
        at += character_size(bytes + at, length - at);
    return at;
}

size_t display_width(const char *bytes, size_t length) {
    size_t width = 0;
    for (size_t at = 0; at < length; at += character_size(bytes + at, length - at))
        width += bytes[at] == '\t' ? TAB_WIDTH - width % TAB_WIDTH : 1;
    return width;
}
