/* Reading and writing JSON with Jansson, whose functions all take NULL for a missing value. Texts
 * that are returned live as long as the VM, or the value that they come from. */
#ifndef ASTL_FINDINGS_JSON_H
#define ASTL_FINDINGS_JSON_H

#include "base/memory.h"

#include <jansson.h>

/* `path` is keys and indexes between dots: "locations.0.message". Lends the value, or NULL. */
json_t *value_at(const json_t *value, const char *path);
/* "" if there is no string. */
const char *text_at(const json_t *value, const char *path);
/* 0 if there is no integer. */
int number_at(const json_t *value, const char *path);

/* With `\xNN` for each byte that is not valid UTF-8, and for each control character too if the
   text is for one line of a terminal. */
const char *escaped(AstlVm *vm, const char *text, bool is_for_terminal);
/* A string of any bytes. */
json_t *json_text(AstlVm *vm, const char *text);

/* Appends the value and a line end. `flags` are Jansson's. */
void add_json(AstlVm *vm, Buffer *to, const json_t *value, size_t flags);
/* The file appears whole or not at all. */
void write_json(AstlVm *vm, const char *path, const json_t *value);

#endif
