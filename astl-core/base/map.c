#include "base/map.h"

#include "base/memory.h"

static MapEntry *slot_of(const Map *map, uint64_t first, uint64_t second) {
    size_t mask = map->room - 1;
    for (size_t at = hash_pair(first, second) & mask;; at = (at + 1) & mask) {
        MapEntry *entry = &map->entries[at];
        if (!entry->value || (entry->first == first && entry->second == second))
            return entry;
    }
}

static void grow(AstlVm *vm, Map *map) {
    Map larger = {.count = map->count, .room = map->room ? map->room * 2 : 8};
    larger.entries = mem_zeroed(vm, larger.room * sizeof(MapEntry));
    for (size_t i = 0; i < map->room; i++)
        if (map->entries[i].value)
            *slot_of(&larger, map->entries[i].first, map->entries[i].second) = map->entries[i];
    map_free(vm, map);
    *map = larger;
}

void *map_get(const Map *map, uint64_t first, uint64_t second) {
    return map->count ? slot_of(map, first, second)->value : NULL;
}

bool map_put(AstlVm *vm, Map *map, uint64_t first, uint64_t second, void *value) {
    if (map->count * 4 >= map->room * 3)
        grow(vm, map);
    MapEntry *entry = slot_of(map, first, second);
    bool is_new = !entry->value;
    map->count += is_new;
    *entry = (MapEntry){first, second, value};
    return is_new;
}

void map_remove(Map *map, uint64_t first, uint64_t second) {
    if (!map_get(map, first, second))
        return;
    size_t mask = map->room - 1;
    size_t hole = (size_t)(slot_of(map, first, second) - map->entries);
    for (size_t at = (hole + 1) & mask; map->entries[at].value; at = (at + 1) & mask) {
        const MapEntry *entry = &map->entries[at];
        if (may_fill_hole(hash_pair(entry->first, entry->second), hole, at, mask)) {
            map->entries[hole] = *entry;
            hole = at;
        }
    }
    map->entries[hole].value = NULL;
    map->count--;
}

void map_free(AstlVm *vm, Map *map) {
    mem_free(vm, map->entries, map->room * sizeof(MapEntry));
    *map = (Map){0};
}
