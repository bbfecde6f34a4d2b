#include "language/runtime/dict.h"

#include "base/map.h"
#include "language/runtime/list.h"

#include <stdlib.h>
#include <string.h>

Dict *dict_new(AstlVm *vm) {
    return object_new(vm, TYPE_DICT, sizeof(Dict));
}

static DictEntry *slot_of(DictEntry *entries, uint32_t room, const String *key) {
    uint32_t at = key->header.hash & (room - 1);
    while (entries[at].key && entries[at].key != key)
        at = (at + 1) & (room - 1);
    return &entries[at];
}

static void grow(AstlVm *vm, Dict *dict) {
    uint32_t room = dict->room ? dict->room * 2 : 4;
    DictEntry *entries = mem_zeroed(vm, room * sizeof(DictEntry));
    for (uint32_t i = 0; i < dict->room; i++)
        if (dict->entries[i].key)
            *slot_of(entries, room, dict->entries[i].key) = dict->entries[i];
    mem_free(vm, dict->entries, dict->room * sizeof(DictEntry));
    dict->entries = entries;
    dict->room = room;
}

static uint32_t capacity(uint32_t room) {
    return room / 4 * 3;
}

Dict *dict_with_room(AstlVm *vm, size_t count) {
    Dict *dict = dict_new(vm);
    if (count == 0)
        return dict;
    uint32_t room = 4;
    while (capacity(room) < count)
        room *= 2;
    dict->entries = mem_zeroed(vm, room * sizeof(DictEntry));
    dict->room = room;
    return dict;
}

void dict_set(AstlVm *vm, Dict *dict, String *key, Value value) {
    if (dict->count >= capacity(dict->room) && !dict_find(dict, key))
        grow(vm, dict);
    DictEntry *entry = slot_of(dict->entries, dict->room, key);
    if (entry->key) {
        assign(vm, &entry->value, value);
    } else {
        *entry = (DictEntry){hold(key), value};
        dict->count++;
    }
}

void dict_put(AstlVm *vm, Dict *dict, const char *key, Value value) {
    dict_set(vm, dict, symbol(vm, key), value);
}

void dict_remove(AstlVm *vm, Dict *dict, const String *key) {
    if (!dict_find(dict, key))
        return;
    size_t mask = dict->room - 1;
    size_t hole = (size_t)(slot_of(dict->entries, dict->room, key) - dict->entries);
    DictEntry removed = dict->entries[hole];
    for (size_t at = (hole + 1) & mask; dict->entries[at].key; at = (at + 1) & mask) {
        if (may_fill_hole(dict->entries[at].key->header.hash, hole, at, mask)) {
            dict->entries[hole] = dict->entries[at];
            hole = at;
        }
    }
    dict->entries[hole].key = NULL;
    dict->count--;
    drop(vm, removed.key);
    release(vm, removed.value);
}

void dict_unite(AstlVm *vm, Dict *dict, const Dict *more) {
    for (uint32_t i = 0; i < more->room; i++) {
        const DictEntry *entry = &more->entries[i];
        if (entry->key && !dict_find(dict, entry->key))
            dict_set(vm, dict, entry->key, retain(entry->value));
    }
}

Dict *dict_clone(AstlVm *vm, const Dict *dict) {
    Dict *clone = dict_new(vm);
    if (dict->count == 0)
        return clone;
    clone->entries = mem_alloc(vm, dict->room * sizeof(DictEntry));
    memcpy(clone->entries, dict->entries, dict->room * sizeof(DictEntry));
    clone->room = dict->room;
    clone->count = dict->count;
    for (uint32_t i = 0; i < clone->room; i++) {
        if (clone->entries[i].key) {
            hold(clone->entries[i].key);
            retain(clone->entries[i].value);
        }
    }
    return clone;
}

void dict_subtract(AstlVm *vm, Dict *dict, const Dict *unwanted) {
    for (uint32_t i = 0; i < unwanted->room; i++)
        if (unwanted->entries[i].key)
            dict_remove(vm, dict, unwanted->entries[i].key);
}

Dict *dict_intersection(AstlVm *vm, const Dict *left, const Dict *right) {
    Dict *both = dict_new(vm);
    for (uint32_t i = 0; i < left->room; i++) {
        const DictEntry *entry = &left->entries[i];
        if (entry->key && dict_find(right, entry->key))
            dict_set(vm, both, entry->key, retain(entry->value));
    }
    return both;
}

void dict_clear(AstlVm *vm, Dict *dict) {
    for (uint32_t i = 0; i < dict->room; i++)
        while (dict->entries[i].key)
            dict_remove(vm, dict, dict->entries[i].key);
}

static int compare_keys(const void *left, const void *right) {
    return string_compare(((const Value *)left)->string, ((const Value *)right)->string);
}

List *dict_keys(AstlVm *vm, const Dict *dict) {
    List *keys = list_new(vm);
    for (uint32_t i = 0; i < dict->room; i++)
        if (dict->entries[i].key)
            list_push(vm, keys, object_value(hold(dict->entries[i].key)));
    if (keys->count > 1)
        qsort(keys->items, keys->count, sizeof(Value), compare_keys);
    return keys;
}

void dict_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const Dict *dict = object;
    for (uint32_t i = 0; i < dict->room; i++) {
        if (dict->entries[i].key) {
            visit(vm, dict->entries[i].key, data);
            visit_value(vm, dict->entries[i].value, visit, data);
        }
    }
}

void dict_free(AstlVm *vm, void *object) {
    Dict *dict = object;
    mem_free(vm, dict->entries, dict->room * sizeof(DictEntry));
    mem_free(vm, dict, sizeof(Dict));
}
