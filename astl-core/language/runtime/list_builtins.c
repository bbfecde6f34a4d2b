/* The builtins that make one list from another. None changes its argument. */
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/vm.h"

#include <stdlib.h>

/* A list of its own, which no function that is called meanwhile can change. */
static List *elements_of(AstlVm *vm, Value value) {
    List *list = to_list(vm, value);
    List *copy = list_of(vm, list->items, list->count);
    drop(vm, list);
    return copy;
}

static Value builtin_map(AstlVm *vm, Arguments arguments) {
    Function *function = argument_of_type(vm, arguments, 1, TYPE_FUNCTION).function;
    List *list = elements_of(vm, arguments.values[0]);
    for (size_t i = 0; i < list->count; i++)
        assign(vm, &list->items[i], call_function(vm, function, &list->items[i], 1));
    return object_value(list);
}

static Value builtin_filter(AstlVm *vm, Arguments arguments) {
    Function *test = argument_of_type(vm, arguments, 1, TYPE_FUNCTION).function;
    List *all = elements_of(vm, arguments.values[0]), *kept = list_new(vm);
    for (size_t i = 0; i < all->count; i++) {
        Value answer = call_function(vm, test, &all->items[i], 1);
        if (to_boolean(vm, answer))
            list_push(vm, kept, retain(all->items[i]));
        release(vm, answer);
    }
    drop(vm, all);
    return object_value(kept);
}

static Value builtin_reverse(AstlVm *vm, Arguments arguments) {
    List *all = to_list(vm, arguments.values[0]), *reversed = list_new(vm);
    for (size_t i = all->count; i-- > 0;)
        list_push(vm, reversed, retain(all->items[i]));
    drop(vm, all);
    return object_value(reversed);
}

/* Keys are reduced to null, integers and strings beforehand, so comparing them runs no code and
   cannot fail. `<` would not do: it is not transitive on 9, "10" and "9". */
typedef struct SortEntry {
    size_t index;
    const List *parts; /* of all keys */
    size_t first_part, part_count;
} SortEntry;

static Value key_part(AstlVm *vm, Value value) {
    if (value.type == TYPE_BOOLEAN)
        return integer_value(value.integer);
    if (value.type <= TYPE_STRING)
        return retain(value);
    if (value.type != TYPE_MATCH && value.type != TYPE_TREE)
        fail(vm, "'sort' cannot order by %s%s; give it a function that returns a key",
             type_phrase(value.type), value.type == TYPE_LIST ? " within a list" : "");
    return object_value(to_string(vm, value));
}

static void add_key(AstlVm *vm, List *parts, Value key) {
    if (key.type != TYPE_LIST)
        list_push(vm, parts, key_part(vm, key));
    else
        for (size_t i = 0; i < key.list->count; i++)
            list_push(vm, parts, key_part(vm, key.list->items[i]));
}

static int compare_sizes(size_t left, size_t right) {
    return (left > right) - (left < right);
}

static int compare_parts(Value left, Value right) {
    if (is_integer(left) && is_integer(right))
        return integer_compare(left, right);
    if (left.type == TYPE_STRING && right.type == TYPE_STRING)
        return string_compare(left.string, right.string);
    return compare_sizes(left.type, right.type);
}

static int compare_entries(const void *first, const void *second) {
    const SortEntry *left = first, *right = second;
    for (size_t i = 0; i < left->part_count && i < right->part_count; i++) {
        int order = compare_parts(left->parts->items[left->first_part + i],
                                  right->parts->items[right->first_part + i]);
        if (order)
            return order;
    }
    int order = compare_sizes(left->part_count, right->part_count);
    return order ? order : compare_sizes(left->index, right->index);
}

static Value builtin_sort(AstlVm *vm, Arguments arguments) {
    Function *key_of =
        arguments.count > 1 ? argument_of_type(vm, arguments, 1, TYPE_FUNCTION).function : NULL;
    List *all = elements_of(vm, arguments.values[0]), *parts = list_new(vm), *sorted = list_new(vm);
    VECTOR(SortEntry) entries = {0};
    for (size_t i = 0; i < all->count; i++) {
        Value key = key_of ? call_function(vm, key_of, &all->items[i], 1) : retain(all->items[i]);
        size_t first = parts->count;
        add_key(vm, parts, key);
        release(vm, key);
        vector_push(vm, &entries, (SortEntry){i, parts, first, parts->count - first});
    }
    if (entries.count)
        qsort(entries.items, entries.count, sizeof(SortEntry), compare_entries);
    for (size_t i = 0; i < entries.count; i++)
        list_push(vm, sorted, retain(all->items[entries.items[i].index]));
    vector_free(vm, &entries);
    drop(vm, parts);
    drop(vm, all);
    return object_value(sorted);
}

const Native list_builtins[] = {
    {"map", builtin_map, 2, 2},
    {"filter", builtin_filter, 2, 2},
    {"reverse", builtin_reverse, 1, 1},
    {"sort", builtin_sort, 1, 2},
    {0},
};
