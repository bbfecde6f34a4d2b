/* Strings: immutable bytes, normally UTF-8. Names and keys are interned, and then compare by
 * address. */
#ifndef ASTL_RUNTIME_TEXT_H
#define ASTL_RUNTIME_TEXT_H

#include "base/memory.h"
#include "language/runtime/value.h"

struct AstlString {
    Object header;
    uint32_t length;
    uint32_t room;
    char bytes[]; /* ends in a NUL, and may hold others */
};

typedef struct InternTable {
    String **slots; /* does not keep them alive */
    size_t count, room;
} InternTable;

/* Fails if no string can be that long. */
void check_string_length(AstlVm *vm, size_t length);
/* The caller fills in the bytes. */
String *string_with_room(AstlVm *vm, size_t length, size_t room);
String *string_blank(AstlVm *vm, size_t length);
String *string_new(AstlVm *vm, const char *bytes, size_t length);
String *string_of(AstlVm *vm, const char *text);
/* Frees `buffer`. */
String *string_from_buffer(AstlVm *vm, Buffer *buffer);
int string_compare(const String *left, const String *right);
void string_free(AstlVm *vm, void *object);

String *intern(AstlVm *vm, const char *bytes, size_t length);
/* Takes `string`. */
String *intern_string(AstlVm *vm, String *string);
/* An interned string that lives as long as the VM. Lent. */
String *symbol(AstlVm *vm, const char *text);
String *symbol_of(AstlVm *vm, const char *bytes, size_t length);
void intern_table_close(AstlVm *vm);

enum { MAX_CODE_POINT = 0x10FFFF, TAB_WIDTH = 8 };

/* The value of the digits of an escape sequence, `most` at most. Moves `*at` behind them. */
uint32_t read_digits(const char **at, unsigned base, size_t most);
bool is_code_point(int64_t code);
void utf8_add(AstlVm *vm, Buffer *buffer, uint32_t code);
/* The bytes of the character at `bytes`, or 0 if it is not valid UTF-8. `length` is not 0. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *code);
/* A byte that is not valid counts as a character. */
size_t utf8_count(const char *bytes, size_t length);
/* The bytes that the first `characters` take, or `length` if there are fewer. */
size_t utf8_offset(const char *bytes, size_t length, size_t characters);
/* The columns that the start of a line takes, with tab stops. */
size_t display_width(const char *bytes, size_t length);

#endif
