#include "findings/names.h"

#include "findings/record.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/vm.h"

/* The key that `name` is most likely a misspelling of, or NULL. */
static const char *nearest_key(AstlVm *vm, const String *name, const Dict *dict) {
    VECTOR(const char *) keys = {0};
    for (uint32_t i = 0; i < dict->room; i++)
        if (dict->entries[i].key)
            vector_push(vm, &keys, dict->entries[i].key->bytes);
    const char *nearest = astl_nearest(name->bytes, keys.items, keys.count);
    vector_free(vm, &keys);
    return nearest;
}

Value builtin_nearest_name(AstlVm *vm, Arguments arguments) {
    String *name = to_string(vm, arguments.values[0]);
    Dict *candidates = to_dict(vm, arguments.values[1]);
    const char *nearest = nearest_key(vm, name, candidates);
    Value result = nearest ? object_value(string_of(vm, nearest)) : NULL_VALUE;
    drop(vm, candidates);
    drop(vm, name);
    return result;
}

Value builtin_expect_names(AstlVm *vm, Arguments arguments) {
    if (!vm->findings->record.results)
        return NULL_VALUE;
    Dict *expected = to_dict(vm, arguments.values[0]), *present = to_dict(vm, arguments.values[1]);
    List *names = dict_keys(vm, expected);
    Buffer text = {0};
    buffer_add_values(vm, &text, arguments.values + 2, arguments.count - 2);
    for (size_t i = 0; i < names->count; i++) {
        const String *name = names->items[i].string;
        bool is_present = dict_find(present, name) != NULL;
        record_expected_name(vm, name->bytes, text.count ? text.items : "", is_present,
                             is_present ? NULL : nearest_key(vm, name, present));
    }
    vector_free(vm, &text);
    drop(vm, names);
    drop(vm, present);
    drop(vm, expected);
    return NULL_VALUE;
}
