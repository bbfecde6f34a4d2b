/* Dictionaries. Every key is an interned string. */
#ifndef ASTL_RUNTIME_DICT_H
#define ASTL_RUNTIME_DICT_H

#include "language/runtime/heap.h"
#include "language/runtime/text.h"

typedef struct DictEntry {
    String *key; /* NULL in an unused entry */
    Value value;
} DictEntry;

struct Dict {
    Object header;
    uint32_t count, room;
    DictEntry *entries;
};

/* Lends the value's place, or returns NULL. */
static inline Value *dict_find(const Dict *dict, const String *key) {
    if (!dict->count)
        return NULL;
    uint32_t mask = dict->room - 1;
    for (uint32_t at = key->header.hash & mask; dict->entries[at].key; at = (at + 1) & mask)
        if (dict->entries[at].key == key)
            return &dict->entries[at].value;
    return NULL;
}

Dict *dict_new(AstlVm *vm);
/* For `count` entries. */
Dict *dict_with_room(AstlVm *vm, size_t count);
Dict *dict_clone(AstlVm *vm, const Dict *dict);
/* These two take `value`. */
void dict_set(AstlVm *vm, Dict *dict, String *key, Value value);
void dict_put(AstlVm *vm, Dict *dict, const char *key, Value value);
void dict_remove(AstlVm *vm, Dict *dict, const String *key);
/* Adds the entries of `more` whose keys are missing. */
void dict_unite(AstlVm *vm, Dict *dict, const Dict *more);
void dict_subtract(AstlVm *vm, Dict *dict, const Dict *unwanted);
Dict *dict_intersection(AstlVm *vm, const Dict *left, const Dict *right);
void dict_clear(AstlVm *vm, Dict *dict);
/* In sorted order. */
List *dict_keys(AstlVm *vm, const Dict *dict);

void dict_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void dict_free(AstlVm *vm, void *object);

#endif
